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
import { z } from "zod";

// The sender chooses a file's type. Served back unchecked, `text/html` would run as a page of this site.
const TYPES = ["image/png", "image/jpeg"];

const Photo = z.object({
  caption: z.string().min(1, "is required"),
  photo: z.file().mime(TYPES, "must be a PNG or JPEG file"),
});

const photos = new Map<string, z.infer<typeof Photo>>();

const upload = body.multipart(Photo, { limit: 2 * 2 ** 20, parts: 10 });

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
    .with([POST, path("photos")], upload, ({ body }) => {
      photos.set(crypto.randomUUID(), body);
      return redirect("/", 303);
    })
    .with([GET, path("photos", param.uuid("id"))], ({ id }) => {
      const file = photos.get(id)?.photo;
      if (!file) return reject(404);
      return stream(file.stream(), {
        headers: { "content-type": file.type, "x-content-type-options": "nosniff" },
      });
    })
    .with(P._, unmatched)
    .exhaustive();
