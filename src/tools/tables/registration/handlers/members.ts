import type { Node } from "oxc-parser";
import { isFunction, keyName, type MethodCall, methodCall, unwrap, wrapped } from "../../../source/syntax.js";
import { isAssigned } from "../../../source/target.js";
import type { Conduct, Role } from "./conduct.js";
import { mayKeepNext } from "./kept-next.js";
import { type Context, initializerOf, resolve } from "./resolve.js";
import { isInFile } from "./signs.js";

const ANYTHING: readonly Conduct[] = ["passes", "leaves route"];
const ANSWERS =
  /^(?:send|jsonp?|end|render|write|sendFile|sendfile|download|sendStatus|format|text|html|body)$/;

const isErrorStatus = (node: Node | undefined): boolean =>
  node !== undefined &&
  (node.type === "Literal" ? Number(node.value) >= 300 : node.type === "MemberExpression");

/** Whether a path ends in a written-out extension, and so names no folder. */
const namesFile = (written: Node | undefined, context: Context, depth = 0): boolean => {
  const node = written && unwrap(written);
  if (!node || depth > 4) return false;
  const ends = (inner: Node | undefined): boolean => namesFile(inner, context, depth + 1);
  if (node.type === "BinaryExpression") return ends(node.right);
  if (node.type === "ConditionalExpression") return ends(node.consequent) && ends(node.alternate);
  if (node.type === "CallExpression") {
    const { text } = context.closure.scope.module;
    return (
      /(?:join|resolve)\d*\)?$/.test(text.slice(node.callee.start, node.callee.end)) &&
      ends(node.arguments.at(-1))
    );
  }
  const text = node.type === "TemplateLiteral" ? node.quasis.at(-1)?.value.cooked : resolve(node, context);
  return typeof text === "string" ? /\.\w+$/.test(text) : ends(initializerOf(node, context));
};

/** `res.status(404).json(...)` as its calls. */
const chainFrom = (member: Node): MethodCall[] => {
  const links: MethodCall[] = [];
  for (let callee: Node | null | undefined = member; callee; ) {
    const parent: Node | null | undefined = wrapped(callee).parent;
    const link: MethodCall | undefined = parent ? methodCall(parent) : undefined;
    if (!link || unwrap(link.call.callee) !== callee) break;
    links.push(link);
    callee = wrapped(link.call).parent;
  }
  return links;
};

/** Whether the status is set to an error's earlier in the same block, by a statement of its own. */
const followsErrorStatus = (member: Node, { closure }: Context): boolean => {
  let block = member;
  while (block.parent && block.type !== "BlockStatement" && !isFunction(block)) block = block.parent;
  const before = closure.scope.module.text.slice(Math.max(block.start, member.start - 200), member.start);
  return /\.(?:status\(|statusCode\s*=|writeHead\()\s*[345]\d\d\b[^{}]*$/.test(
    before.replace(/\{[^{}]*\}\s*\)/g, ")"),
  );
};

const conductOfAnswer = (member: Node, role: Role, context: Context): Conduct[] => {
  const links = chainFrom(member);
  const refuses = links.some(({ name, call }) =>
    role === "context"
      ? isErrorStatus(call.arguments[1])
      : /^(?:status|sendStatus|writeHead)$/.test(name) && isErrorStatus(call.arguments[0]),
  );
  return links.flatMap(({ name, call: { arguments: args } }): Conduct[] => {
    const serves: Conduct[] =
      ANSWERS.test(name) && !refuses && !followsErrorStatus(member, context) ? ["serves"] : [];
    const last = args.at(-1) && unwrap(args.at(-1) as Node);
    // Without a callback, Express passes the request on where the path is a folder.
    if (
      /^(?:sendFile|sendfile|download)$/.test(name) &&
      !(last && isFunction(last)) &&
      !namesFile(args[0], context)
    )
      return [...serves, ...ANYTHING];
    if (name !== "format") return serves;
    const plain =
      last?.type === "ObjectExpression" &&
      last.properties.every(
        (each) => each.type === "Property" && isFunction(each.value) && each.value.params.length < 3,
      );
    return plain ? serves : [...serves, ...ANYTHING];
  });
};

/** What using a member of the request or the response may do. A role is given where the member has one. */
export const conductOfMember = (
  member: Extract<Node, { type: "MemberExpression" }>,
  role: Role,
  context: Context,
): readonly Conduct[] | Role => {
  const key = keyName(member.property, member.computed) ?? resolve(member.property, context);
  const added = typeof key === "string" && !ANSWERS.test(key) && !isAssigned(member);
  if (added && role !== "context" && mayKeepNext(key, context)) return ANYTHING;
  if (role !== "request")
    return role === "response" && key === "req" ? "request" : conductOfAnswer(member, role, context);
  // `req.next` is the router's own, so it skips the rest of the route too.
  if (key === "next") return ANYTHING;
  if (key === "res") return "response";
  return (key === "url" || key === "method") && isAssigned(member) ? ["rewrites"] : [];
};

/** A request that is put into an object or a variable is not followed. What its module does to any request counts. */
export const conductOfStoredRequest = (context: Context): Conduct[] => [
  ...(isInFile(/\breq(?:uest)?\.next\b/, context) ? ANYTHING : []),
  ...(isInFile(/\breq(?:uest)?\.(?:url|method)\s*=[^=]/, context) ? (["rewrites"] as const) : []),
];
