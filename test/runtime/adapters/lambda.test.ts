import { gunzipSync } from "node:zlib";
import {
  ANY,
  clientAddress,
  compress,
  json,
  path,
  router,
  setCookie,
  stream,
  text,
  unmatched,
  websocket,
} from "routecase";
import { invocation, toLambda } from "routecase/lambda";
import { describe, expect, test, vi } from "vitest";

const grouped = (pairs) => {
  const groups = {};
  for (const [name, value] of pairs) groups[name] = [...(groups[name] ?? []), value];
  return groups;
};
const mapped = (groups, pick) =>
  Object.fromEntries(Object.entries(groups).map(([name, all]) => [name, pick(all)]));
const last = (groups) => mapped(groups, (all) => all.at(-1));
const raw = (search) =>
  grouped(
    search
      .split("&")
      .filter(Boolean)
      .map((pair) => pair.split("=")),
  );
const ELB = { elb: { targetGroupArn: "arn:aws:elasticloadbalancing:region:1:targetgroup/cars/1" } };

/** A request as each sender words it, by the developer guides of API Gateway, Lambda and load balancers. */
const senders = {
  "payload format 2.0": ({ method, path, search, headers: { cookie, ...headers } }) => ({
    version: "2.0",
    rawPath: path,
    rawQueryString: search,
    queryStringParameters: mapped(grouped(new URLSearchParams(search)), (all) => all.join(",")),
    cookies: cookie,
    headers: mapped(headers, (all) => all.join(",")),
    requestContext: { domainName: "id.example", http: { method, sourceIp: "203.0.113.9" } },
  }),
  "payload format 1.0": ({ method, path, search, headers }) => ({
    httpMethod: method,
    path,
    queryStringParameters: search ? last(grouped(new URLSearchParams(search))) : null,
    multiValueQueryStringParameters: search ? grouped(new URLSearchParams(search)) : null,
    headers: last(headers),
    multiValueHeaders: headers,
    requestContext: { domainName: "id.example", identity: { sourceIp: "203.0.113.9" } },
  }),
  "a load balancer with multi-value headers": ({ method, path, search, headers }) => ({
    httpMethod: method,
    path,
    multiValueQueryStringParameters: raw(search),
    multiValueHeaders: headers,
    requestContext: ELB,
  }),
  "a load balancer": ({ method, path, search, headers }) => ({
    httpMethod: method,
    path,
    queryStringParameters: last(raw(search)),
    headers: last(headers),
    requestContext: ELB,
  }),
};

const eventOf = (sender, method, target, { headers = {}, body } = {}) => {
  const [path, search = ""] = target.split("?");
  const isBase64Encoded = Buffer.isBuffer(body);
  return {
    ...senders[sender]({ method, path, search, headers }),
    isBase64Encoded,
    body: isBase64Encoded ? body.toString("base64") : body,
  };
};

/** What the client gets. */
const received = ({
  statusCode,
  headers = {},
  multiValueHeaders = {},
  cookies = [],
  body,
  isBase64Encoded,
}) => {
  const all = new Headers(headers);
  for (const [name, values] of [...Object.entries(multiValueHeaders), ["set-cookie", cookies]]) {
    for (const value of values) all.append(name, value);
  }
  return { status: statusCode, headers: all, bytes: Buffer.from(body, isBase64Encoded ? "base64" : "utf8") };
};

describe.each(Object.keys(senders))("behind %s", (sender) => {
  const call = (routes, ...request) => toLambda(routes, { onError: vi.fn() })(eventOf(sender, ...request));
  const read = async (...given) => JSON.parse((await call(...given)).body);

  test("the path and query are decoded exactly once", async () => {
    const routes = (req) => json([req.method, req.segments, req.query.get("q"), req.url.origin]);
    const init = { headers: { Host: ["cars.example"] } };
    expect(await read(routes, "PUT", "/caf%C3%A9/a%2Fb?q=50%25+%26%2B%2541%C3%A9", init)).toEqual([
      "PUT",
      ["café", "a/b"],
      "50% &+%41é",
      "https://cars.example",
    ]);
  });

  test.runIf(sender !== "a load balancer")("repeated keys, headers and cookies all arrive", async () => {
    const routes = (req) =>
      json([req.query.getAll("id"), req.header("x-a").split(/, ?/), req.header("cookie")]);
    const headers = { "X-A": ["1", "2"], cookie: ["a=1", "b=2"] };
    expect(await read(routes, "GET", "/?id=1%2C2&id=3", { headers })).toEqual([
      ["1,2", "3"],
      ["1", "2"],
      "a=1; b=2",
    ]);
  });

  test("binary and text bodies pass both ways", async () => {
    const bytes = Buffer.from([0, 255, 0xc3, 128]);
    expect(received(await call((req) => req.stream(), "POST", "/", { body: bytes })).bytes).toEqual(bytes);
    expect(await call((req) => req.text(), "POST", "/", { body: "é€" })).toMatchObject({
      body: "é€",
      isBase64Encoded: false,
    });
  });

  test("compressed text is binary", async () => {
    const init = { headers: { "accept-encoding": ["gzip"] } };
    const { bytes } = received(
      await call(
        compress()(() => "é".repeat(2000)),
        "GET",
        "/",
        init,
      ),
    );
    expect(`${gunzipSync(bytes)}`).toBe("é".repeat(2000));
  });

  test("several cookies are several lines", async () => {
    const routes = () => setCookie(setCookie(setCookie(204, "a", "1"), "b", "2"), "c", "3");
    const { headers } = received(await call(routes, "GET", "/"));
    expect(headers.getSetCookie().map((line) => line.split(";")[0])).toEqual(["a=1", "b=2", "c=3"]);
  });

  test("HEAD has the length and no body", async () => {
    const { headers, bytes } = received(await call(() => "é", "HEAD", "/"));
    expect([headers.get("content-length"), bytes.length]).toEqual(["2", 0]);
  });

  async function* failing() {
    yield "part";
    throw new Error("disk");
  }
  const endless = () =>
    new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(2 ** 20)) });

  test.each([
    ["a stream that fails", failing, "/", 500],
    ["a stream without end", () => stream(endless()), "/", 500],
    ["a body past its limit", (req) => req.text({ limit: 2 }), "/", 413],
    ["a malformed path", () => "", "/100%", 400],
  ])("%s is an answer", async (_what, routes, target, status) => {
    expect(await read(routes, "POST", target, { body: "abc" })).toMatchObject({ status });
  });
});

test("each sender gets the members that it reads", async () => {
  const handler = toLambda(() =>
    text("a", { status: 201, headers: { "content-type": "a/b", "set-cookie": "c=1" } }),
  );
  const results = await Promise.all(
    Object.keys(senders).map((sender) => handler(eventOf(sender, "GET", "/"))),
  );
  const common = { statusCode: 201, body: "a", isBase64Encoded: false };
  const balancer = { ...common, statusDescription: "201 Created" };
  expect(results).toStrictEqual([
    { ...common, headers: { "content-type": "a/b" }, cookies: ["c=1"] },
    { ...common, headers: { "content-type": "a/b" }, multiValueHeaders: { "set-cookie": ["c=1"] } },
    { ...balancer, multiValueHeaders: { "content-type": ["a/b"], "set-cookie": ["c=1"] } },
    { ...balancer, headers: { "content-type": "a/b", "set-cookie": "c=1" } },
  ]);
});

test.each(["payload format 2.0", "payload format 1.0"])(
  "%s gives the client's address, and filters the invocation",
  async (sender) => {
    const routes = router()
      .with([ANY, path()], clientAddress().and(invocation()), ({ event, context, ...rest }) =>
        json([Object.values(rest), event.requestContext.domainName, context]),
      )
      .otherwise(unmatched);
    const event = eventOf(sender, "GET", "/", { headers: { "x-forwarded-for": ["10.0.0.1"] } });
    expect(JSON.parse((await toLambda(routes)(event, "context")).body)).toEqual([
      ["203.0.113.9"],
      "id.example",
      "context",
    ]);
  },
);

test("a Host header cannot change the path of req.url", async () => {
  const event = eventOf("payload format 2.0", "GET", "/a", { headers: { host: ["id.example/admin?"] } });
  expect((await toLambda((req) => req.url.pathname)(event)).statusCode).toBe(400);
});

test("a WebSocket is a 501", async () => {
  const headers = {
    upgrade: ["websocket"],
    connection: ["upgrade"],
    "sec-websocket-version": ["13"],
    "sec-websocket-key": ["dGhlIHNhbXBsZSBub25jZQ=="],
  };
  const result = await toLambda(() => websocket({}))(eventOf("payload format 2.0", "GET", "/", { headers }));
  expect(result.statusCode).toBe(501);
});

test("an event that is no HTTP request is an error that says so", async () => {
  await expect(toLambda(() => "")({ Records: [] })).rejects.toThrow("takes HTTP events");
});
