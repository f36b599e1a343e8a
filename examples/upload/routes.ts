import {
  body,
  GET,
  html,
  match,
  P,
  POST,
  param,
  path,
  type Req,
  redirect,
  reject,
  stream,
  unmatched,
} from "routecase";

type Photo = { caption: string; file: File };

const photos = new Map<string, Photo>();

// The sender chooses a file's type. Served back unchecked, `text/html` would run as a page of this site.
const TYPES = ["image/png", "image/jpeg"];

const invalid = (field: string, detail: string) =>
  reject(422, `The field "${field}" ${detail}`, { errors: [{ in: "body", field, detail }] });

const upload = body.multipart({ limit: 2 * 2 ** 20, parts: 10 }).chain(({ body }) => {
  const [caption, file] = [body.get("caption"), body.get("photo")];
  if (typeof caption !== "string" || caption === "") return invalid("caption", "is required");
  if (!(file instanceof File && TYPES.includes(file.type)))
    return invalid("photo", "must be a PNG or JPEG file");
  return { caption, file };
});

const page = () => html`<!doctype html>
<title>Photos</title>
<form method="post" action="/photos" enctype="multipart/form-data">
  <label>Caption <input name="caption" required></label>
  <label>Photo <input name="photo" type="file" accept="${TYPES.join()}" required></label>
  <button>Upload</button>
</form>
${[...photos].map(([id, { caption }]) => html`<img src="/photos/${id}" alt="${caption}" width="200">`)}`;

export const routes = (req: Req) =>
  match(req)
    .with([GET, path()], page)
    .with([POST, path("photos")], upload, (photo) => {
      photos.set(crypto.randomUUID(), photo);
      return redirect("/", 303);
    })
    .with([GET, path("photos", param.uuid("id"))], ({ id }) => {
      const file = photos.get(id)?.file;
      if (!file) return reject(404);
      return stream(file.stream(), {
        headers: { "content-type": file.type, "x-content-type-options": "nosniff" },
      });
    })
    .with(P._, unmatched)
    .exhaustive();
