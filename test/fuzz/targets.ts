// What is fuzzed: for each parser, the pieces that its input is made of, and a run that throws on any answer but a
// value or a clear refusal.
import assert from "node:assert/strict";
import { z } from "zod";
import * as lib from "../../src/index.ts";
import { RouteFileError } from "../../src/tools/routefile/fault.ts";
import { generate } from "../../src/tools/routefile/generate.ts";

const { ANY, body, param, path, query, segment } = lib;

const words = (text, ...more) => [...text.split(" "), ...more];

const filtering = (filters, requestOf) => async (text) => {
  for (const filter of filters) {
    const { left } = await filter.task(lib.request("POST", ...requestOf(text)))();
    if (!left) continue;
    assert(left.status >= 400 && left.status < 500 && left.detail, "a refusal names its cause");
    assert(JSON.stringify(left).length < 200_000 + 3 * text.length, "a refusal is small");
  }
};

const allowing = (Refusal, parse) => (text) => {
  try {
    parse(text);
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
  }
};

const sent = (type) => (text) => [
  "/",
  { headers: { "content-type": type }, body: Buffer.from(text, "latin1") },
];

const number = z.coerce.number();
const Form = z.object({
  a: z
    .union([z.literal("all"), z.array(z.object({ a: number.optional(), b: z.array(number).optional() }))])
    .optional(),
  b: z.record(z.string(), number).transform(Object.values).optional(),
  "a.b": z.email().optional(),
});

const KEYS = words(
  "a b k§ § 0 [ ] [] [a] [b] [§] . .a = =1 = & &a &b[§]= + , % %2 %41 %C3 %C3%A9 é __proto__ _charset_",
);

const routes = lib
  .router()
  .with([ANY, path("a", lib.rest.string("all"))], () => 200)
  .with([ANY, path(segment(param.string("a"), "-", param.int("b"), "-", param.stem("c"), ".md"))], () => 200)
  .with([ANY, path(segment(param.number("a"), param.dateTime("b"), param.string("c")))], () => 200)
  .with([ANY, path(param.uuid("a"), param.bigint("b"))], () => 200)
  .otherwise(lib.unmatched);
const handle = lib.toFetch(routes, { onError: assert.ifError });

const PART = '--B\r\nContent-Disposition: form-data; name="a"';

export const targets = {
  URL: {
    pieces: words("/ a . .. %2e %2F % %C3 %C3%A9 \\ - 1 0 .md ? # é 2024-02-29T00:00:00 Z"),
    run: async (text) => assert((await handle(new Request(`http://localhost/${text}`))).status < 500),
  },
  query: {
    pieces: KEYS,
    run: filtering([query.schema(Form), query.int("a").list({ separator: "," }), query.flag("b")], (text) => [
      `/?${text}`,
    ]),
  },
  form: {
    pieces: [...KEYS, " ", "\r\n", "\xff"],
    run: filtering([body.form(), body.form(Form)], sent("application/x-www-form-urlencoded")),
  },
  "form in Shift_JIS": {
    pieces: words("a k§ = & % %41 %83 A \x83A \xb1 +"),
    run: filtering([body.form()], sent("application/x-www-form-urlencoded; charset=shift_jis")),
  },
  JSON: {
    pieces: words('[ ] { } " \\ , : "a": "k§": 0 null \xff', " "),
    run: filtering([body.json()], sent("application/json")),
  },
  multipart: {
    pieces: words(
      "\r\n \r \n \r\n\r\n --B -- - ; = \" \\ a : \xe9 ;filename=a ;name*=a''% ;name=_charset_",
      " ",
      PART,
      `${PART}\r\n\r\n\r\n`,
    ),
    run: filtering([body.multipart(Form)], (text) =>
      sent("multipart/form-data; boundary=B")(text.length % 3 ? `${PART}${text}\r\n--B--` : text),
    ),
  },
  "content type": {
    pieces: words(
      "multipart/form-data application/ json + / ; = \" ' \\ a charset boundary utf-8 ,",
      " ",
      "\t",
    ),
    run: filtering([body.json(), body.text(), body.multipart(), lib.contentType("image/*")], (text) =>
      sent(text.length % 2 ? `multipart/form-data;${text}` : text)("--a--"),
    ),
  },
  accept: {
    pieces: words('text/html */* / , ; = q q=0 " \\ a a§', " "),
    run: filtering([lib.negotiate(["text/html", "a/b;c=d"])], (accept) => ["/", { headers: { accept } }]),
  },
  cookies: {
    pieces: words('a k§ = ; " % %41 %C3 \xc3 \xa9 1', " ", "\t"),
    run: filtering([lib.cookie.int("a")], (cookie) => ["/", { headers: { cookie } }]),
  },
  template: {
    pieces: words("/ { } {p§} {} : :p§ :int | * . - a é ?", " "),
    run: allowing(SyntaxError, lib.template),
  },
  "route file": {
    pieces: words(
      "/ a a§ { } [ ] : :: u32 Vec< > -> # ; \n \r\n \t",
      " ",
      "\n  ",
      "\n    ",
      "GET A§",
      "use a",
      "\n  a§\n    GET A§",
    ),
    run: allowing(RouteFileError, (text) => generate(text.length % 3 ? `/\n  ${text}` : text)),
  },
};
