// No router, on Bun or Deno: only what routecase owes each request. That is a promise, and for a body a look at its
// type, length and coding, and strict decoding.
import { Car } from "./car.mjs";
import { serveFetch } from "./setup.mjs";

const type = { "content-type": "application/json" };
const init = { headers: globalThis.Bun ? new Headers(type) : type };
const utf8 = new TextDecoder("utf-8", { fatal: true });

const send = (value) => new Response(JSON.stringify(value), init);
const refuse = (status) => new Response(null, { status });

const validate = (bytes) => {
  const { success, data } = Car.safeParse(JSON.parse(utf8.decode(bytes)));
  return success ? send(data) : refuse(422);
};

export const url = serveFetch((request) => {
  const target = request.url;
  if (request.method === "GET") {
    const mark = target.indexOf("?");
    const id = Number(target.slice(target.lastIndexOf("/", mark) + 1, mark));
    return Promise.resolve(send({ id, page: Number(target.slice(mark + "?page=".length)) }));
  }
  const { headers } = request;
  const fits = headers.get("content-type") === "application/json" && !headers.get("content-encoding");
  if (!fits || !(headers.get("content-length") <= 2 ** 20)) return Promise.resolve(refuse(400));
  return request.bytes().then(validate);
});
