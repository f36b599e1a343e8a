import type { Place } from "../../tables/place.js";
import type { Application } from "../application.js";
import { namingIn } from "../messages.js";
import type { Obstacle } from "./obstacle.js";

/** Why a hidden case is not moved. */
export type Hindrance = Obstacle<Place> | "elsewhere" | "order-free" | "no-cure" | "layout";

const PLAIN: Readonly<Record<Exclude<Hindrance, object>, string>> = {
  elsewhere: "what hides it is not an earlier link of the same chain",
  "order-free": "the order of writing means nothing in an order-free table",
  "no-cure": "moving it would hide another case, or cure nothing",
  layout: "brackets between the links of its chain are in the way",
};

const RISKS: Readonly<Record<Obstacle<Place>["cause"], string>> = {
  pattern: "which cannot be read, and could refuse its requests",
  guard: "whose guard could refuse its requests",
  refusal: "which refuses its requests",
  handler: "whose handler could not be proved never to refuse a request",
  mount: "whose routes or middleware could refuse its requests",
};

/** The sentence that tells why `--fix` leaves the case at `from` where it is. */
export const whyLeft = (app: Application, from: Place, hindrance: Hindrance): string => {
  if (typeof hindrance === "string") return `It was not moved, because ${PLAIN[hindrance]}`;
  const { placement, cause } = hindrance;
  const { title, where } = namingIn(app);
  return `It was not moved, because it would pass ${title(placement)} at ${where(placement, from)}, ${RISKS[cause]}`;
};
