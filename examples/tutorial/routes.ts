import { bearer, body, GET, json, match, P, POST, param, path, type Req, reject, unmatched } from "routecase";
import { z } from "zod";

const notes = new Map([[1, { text: "Buy milk", by: "ada" }]]);
const users = new Map([["t0ken", "ada"]]);

const signedIn = bearer((token) => users.get(token));
const newNote = body.json(z.object({ text: z.string().min(1) }));

export const routes = (req: Req) =>
  match(req)
    .with([GET, path("notes", param.int("id"))], ({ id }) => {
      const note = notes.get(id);
      return note ? json(note) : reject(404);
    })
    .with([POST, path("notes")], signedIn.and(newNote), ({ user, body }) => {
      notes.set(notes.size + 1, { text: body.text, by: user });
      return json({ id: notes.size }, 201);
    })
    .with(P._, unmatched)
    .exhaustive();
