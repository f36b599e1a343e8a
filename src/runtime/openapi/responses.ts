import type { Documentation } from "../../pattern/table.js";
import { anyOf, type Components } from "./components.js";
import type { Inputs } from "./inputs.js";
import type { Content, JsonSchema, Operation } from "./types.js";

const PROBLEM_TYPE = "application/problem+json";

const TEXT = { type: "string" };
const PROBLEM: JsonSchema = {
  description: "Why a request was refused (RFC 9457)",
  type: "object",
  required: ["type", "status"],
  properties: {
    type: TEXT,
    title: TEXT,
    status: { type: "integer" },
    detail: TEXT,
    errors: {
      type: "array",
      items: {
        type: "object",
        required: ["in", "field", "detail"],
        properties: {
          in: { type: "string", enum: ["path", "query", "header", "cookie", "body"] },
          field: TEXT,
          detail: TEXT,
        },
      },
    },
  },
};

const REFUSALS: Readonly<Record<string, string>> = {
  400: "A value is missing or malformed",
  401: "The credentials are missing or not valid",
  404: "Nothing here takes this request",
  406: "The Accept header allows none of the types on offer",
  413: "The body is too large",
  415: "The body's type or encoding is not supported",
  422: "The body does not fit its schema",
  "4XX": "A guard refused the request",
};

const CLASSES = ["", "Information", "Success", "A redirect", "The request was refused", "The server failed"];

/** One case of an operation. */
export interface Responder {
  readonly inputs: Inputs;
  readonly replies: Documentation["replies"];
}

export const addContent = (content: Content, type: string, schema: JsonSchema): void => {
  const earlier = Object.hasOwn(content, type) ? content[type]?.schema : undefined;
  content[type] = { schema: earlier ? anyOf([earlier, schema]) : schema };
};

/** What the handlers declare, and the problem documents of the guards. */
export const responsesOf = (
  cases: readonly Responder[],
  components: Components,
  place: string,
): Operation["responses"] => {
  const responses: Operation["responses"] = {};
  const add = (status: string, description: string, type?: string, schema: JsonSchema = {}): void => {
    responses[status] ??= { description };
    if (type === undefined) return;
    responses[status].content ??= {};
    addContent(responses[status].content, type, schema);
  };
  const addProblem = (status: string, description: string): void =>
    add(status, description, PROBLEM_TYPE, components.define("Problem", PROBLEM));

  for (const { inputs, replies } of cases) {
    for (const type of replies ? [] : inputs.offers.length > 0 ? inputs.offers : [undefined]) {
      add("default", "The handler's reply", type);
    }
    for (const [status, given] of Object.entries(replies ?? {})) {
      const usual = CLASSES[Number(status[0])] as string;
      if (given === null || given === undefined) {
        (Number(status) >= 400 ? addProblem : add)(status, usual);
        continue;
      }
      const schema = components.schemaOf(given, "output", `the reply ${status} of ${place}`);
      const description = String(components.resolve(schema).description ?? usual);
      const offers = Number(status) < 300 && inputs.offers.length > 0 ? inputs.offers : ["application/json"];
      const fits = (type: string): boolean => /[/+]json\b/.test(type) || offers.length === 1;
      for (const type of offers) add(status, description, type, fits(type) ? schema : {});
    }
  }
  const refusals = cases.flatMap(({ inputs }) => inputs.refusals);
  for (const status of refusals) addProblem(String(status), REFUSALS[status] as string);
  // An exact status hides the range from a reader, though a guard of the user's may answer with it too.
  for (const [status, { description }] of refusals.includes("4XX") ? Object.entries(responses) : []) {
    if (status.startsWith("4")) addProblem(status, description);
  }
  return responses;
};
