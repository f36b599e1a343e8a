import type { MethodPattern } from "../../pattern/method.js";
import type { Carried } from "../../pattern/phantom.js";
import type { ReadsOf } from "../filter/algebra/types.js";
import type { FromCase, Like } from "../http/reply/contents.js";
import type { ContentsOf } from "../http/reply/contents-of.js";
import type { Reply } from "../http/reply/reply.js";
import type { PathText, Prefix, Written } from "./path-text.js";

// A conditional type walks all of a type that it has not met before. So the large ones, a case and an endpoint,
// are taken apart by indexing, and a conditional sees a case only as it stands in the table.

interface Case {
  readonly pattern: readonly [
    unknown,
    { readonly "~types": { readonly extent: unknown }; readonly "~written"?: unknown },
  ];
  readonly reads: unknown;
  readonly returns: unknown;
}

/** One case in its place in the application, with the paths and guards of the mounts around it. */
interface Placed<Route, C extends Case, Around extends AnyMounts> {
  readonly route: Route;
  readonly paths: Around["paths"] | [C["pattern"][1]];
  readonly reads: Around["reads"] & C["reads"];
  readonly returns: C["returns"];
}

export interface Endpoint<Route = string, Paths = unknown, Reads = unknown, Returns = unknown> {
  readonly route: Route;
  readonly paths: Paths;
  readonly reads: Reads;
  readonly returns: Returns;
}

type Usual = "GET" | "POST" | "PUT" | "PATCH" | "DELETE" | "OPTIONS";

/** The HEAD that comes with GET is left out. */
type MethodsOf<M> = M extends string
  ? M
  : M extends MethodPattern<infer Name>
    ? "GET" extends Name
      ? Exclude<Name, "HEAD">
      : Name
    : string;

type RouteOf<
  Method,
  Text extends string,
> = `${string extends Method ? Usual : Method & string} ${Text extends "" ? "/" : Text}`;

/** What the mounts around a table add to its cases. */
interface Mounts<Method = string, Text extends string = "", Paths = never, Reads = unknown> {
  readonly method: Method;
  readonly text: Text;
  readonly paths: Paths;
  readonly reads: Reads;
}
type AnyMounts = Mounts<unknown, string, unknown>;

type TextOf<C extends Case> = PathText<Carried<C["pattern"][1]["~written"]>>;

type Own<C extends Case, Around extends AnyMounts> = Placed<
  RouteOf<MethodsOf<C["pattern"][0]> & Around["method"], `${Around["text"]}${TextOf<C>}`>,
  C,
  Around
>;

type Inside<C extends Case, Around extends AnyMounts> = Mounts<
  MethodsOf<C["pattern"][0]> & Around["method"],
  `${Around["text"]}${Prefix<TextOf<C>>}`,
  Around["paths"] | [C["pattern"][1]],
  Around["reads"] & C["reads"]
>;

/** Says why nothing is offered, where an editor lists the routes and where the compiler refuses one. */
type OrNotice<Found, Text extends string> = [Found] extends [never]
  ? Endpoint<`(the routes under ${Text}/ are hidden by an annotation, such as Routes or Reply)`, never, never>
  : Found;

type Mounted<Contents> = Contents extends Like<infer Routes, "mounted"> ? Routes : never;

/** A case that takes any further segments may mount other routes, hand the request to them, or only refuse it. */
type Open<C extends Case, Around extends AnyMounts, Contents = ContentsOf<C["returns"]>> = [
  Contents,
] extends [never]
  ? never
  : [Mounted<Contents>] extends [never]
    ? [OfCase<Contents, Around>] extends [never]
      ? Own<C, Around>
      : OfCase<Contents, Around>
    : OrNotice<EndpointsIn<Mounted<Contents>, Inside<C, Around>>, Inside<C, Around>["text"]>;

type OfCase<Contents, Around extends AnyMounts> = Contents extends Case
  ? Contents["pattern"][1]["~types"]["extent"] extends "closed"
    ? Own<Contents, Around>
    : Open<Contents, Around>
  : Contents extends FromCase<undefined, unknown, infer Returns>
    ? EndpointsIn<Returns | Mounted<ContentsOf<Returns>>, Around>
    : never;

type EndpointsIn<Returns, Around extends AnyMounts> = OfCase<ContentsOf<Returns>, Around>;

/** A table of named routes says what each takes, and not what it answers. */
type OfNamed<Routes, Around extends AnyMounts> = {
  [Name in keyof Routes]: Routes[Name] extends readonly [infer M, infer P, ...infer More]
    ? OfCase<FromCase<[M, P], ReadsOf<More[0]>, Reply>, Around>
    : Routes[Name] extends { readonly prefix: infer P; readonly routes: infer Inner }
      ? OfNamed<Inner, Mounts<string, `${Around["text"]}${PathText<Written<P>>}`, Around["paths"] | [P]>>
      : never;
}[keyof Routes];

type AllIn<Routes> = Routes extends { readonly kind: "named"; readonly routes: infer Table }
  ? OfNamed<Table, Mounts>
  : Routes extends (...args: never) => infer Returns
    ? EndpointsIn<Returns, Mounts>
    : never;

type ByRoute<All> = { [Each in All as Each["route" & keyof Each] & string]: Each };

/** The cases in the type of some routes, by the text that names them: "GET /cars/{id}". */
export type Endpoints<Routes> = ByRoute<AllIn<Routes>>;
