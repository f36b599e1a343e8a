import {
  bearer,
  body,
  DELETE,
  GET,
  json,
  match,
  P,
  PATCH,
  POST,
  param,
  path,
  type Req,
  reject,
  unmatched,
} from "routecase";
import { z } from "zod";

const NewNote = z.object({ title: z.string().min(1), done: z.boolean().default(false) });
const Changes = z.object({ title: z.string().min(1).optional(), done: z.boolean().optional() });

type User = { name: string; role: "writer" | "reader" };
type Note = z.infer<typeof NewNote> & { id: number; author: string };

// A real application looks its tokens up in a database; the verifier may be async.
const users = new Map<string, User>([
  ["ada-token", { name: "ada", role: "writer" }],
  ["bob-token", { name: "bob", role: "writer" }],
  ["eve-token", { name: "eve", role: "reader" }],
]);
const signedIn = bearer((token) => users.get(token), { realm: "notes" });
const writer = signedIn.refine(({ user }) => user.role === "writer", reject(403, "Readers cannot write"));

const notes = new Map<number, Note>();
let lastId = 0;

const create = (fields: z.infer<typeof NewNote>, user: User) => {
  const note = { id: ++lastId, author: user.name, ...fields };
  notes.set(note.id, note);
  return json(note, { status: 201, headers: { location: `/notes/${note.id}` } });
};

const noSuchNote = reject(404, "There is no such note");

const asAuthor = <T>(noteId: number, user: User, act: (note: Note) => T) => {
  const note = notes.get(noteId);
  if (!note) return noSuchNote;
  return note.author === user.name ? act(note) : reject(403, "Only its author may change a note");
};

const oneNote = path("notes", param.int("noteId"));

export const routes = (req: Req) =>
  match(req)
    .with([GET, path("notes")], signedIn, () => json([...notes.values()]))
    // The token is checked first, so the body of a stranger's request is never read.
    .with([POST, path("notes")], writer.and(body.json(NewNote)), ({ user, body }) => create(body, user))
    .with([GET, oneNote], signedIn, ({ noteId }) =>
      notes.has(noteId) ? json(notes.get(noteId)) : noSuchNote,
    )
    .with([PATCH, oneNote], writer.and(body.json(Changes)), ({ noteId, user, body }) =>
      asAuthor(noteId, user, (note) => json(Object.assign(note, body))),
    )
    .with([DELETE, oneNote], writer, ({ noteId, user }) =>
      asAuthor(noteId, user, ({ id }) => {
        notes.delete(id);
        return 204;
      }),
    )
    .with(P._, unmatched)
    .exhaustive();
