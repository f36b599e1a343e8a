import { once } from "node:events";
import express from "express";
import { Car } from "./car.mjs";
import { others } from "./setup.mjs";

const app = express().disable("etag").disable("x-powered-by");
for (const [method, path] of others) {
  app[method.toLowerCase()](path, (_req, res) => res.send("other"));
}
app.get("/cars/:id", (req, res) => res.json({ id: Number(req.params.id), page: Number(req.query.page) }));
app.post("/cars", express.json(), (req, res) => {
  const { success, data } = Car.safeParse(req.body);
  res.status(success ? 200 : 422).json(data ?? {});
});

const server = app.listen(0, "127.0.0.1");
await once(server, "listening");

export const url = `http://127.0.0.1:${server.address().port}`;
