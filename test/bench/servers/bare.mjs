// No router: it tells the two requests apart by their method.
import { once } from "node:events";
import { createServer } from "node:http";

const send = (res, status, value) => {
  const body = JSON.stringify(value);
  res.writeHead(status, ["content-type", "application/json", "content-length", Buffer.byteLength(body)]);
  res.end(body);
};

const server = createServer((req, res) => {
  if (req.method === "GET") {
    const mark = req.url.indexOf("?page=");
    const id = Number(req.url.slice("/cars/".length, mark));
    return send(res, 200, { id, page: Number(req.url.slice(mark + "?page=".length)) });
  }
  const chunks = [];
  req.on("data", (chunk) => chunks.push(chunk));
  req.on("end", () => {
    const { brand, year } = JSON.parse(Buffer.concat(chunks).toString());
    if (typeof brand === "string" && Number.isInteger(year)) send(res, 200, { brand, year });
    else send(res, 422, {});
  });
}).listen(0, "127.0.0.1");
await once(server, "listening");

export const url = `http://127.0.0.1:${server.address().port}`;
