import type { Node } from "oxc-parser";
import { unwrap } from "../../source/syntax.js";
import type { Place } from "../../tables/place.js";
import type { Site } from "../../tables/registration/interpreter/machine.js";
import type { Layer } from "../../tables/registration/layer.js";

/** The name of the method that a call uses. It has no `link`, so `--fix` moves nothing. */
export const placeOfSite = ({ module, node }: Site): Place => {
  const callee = node.type === "CallExpression" ? unwrap(node.callee) : undefined;
  return { module, node: callee?.type === "MemberExpression" ? callee.property : node };
};

/** Gives a route one place, however many applications and mounts it is in. */
export class Places {
  /** The layers at each place. */
  readonly layers: Map<Place, Layer[]> = new Map();
  readonly #byCall = new Map<Node, Map<string, Place>>();

  of(layer: Layer): Place {
    const { site, written, kind } = layer;
    const places = this.#byCall.get(site.node) ?? new Map<string, Place>();
    const place = places.get(`${kind} ${written}`) ?? placeOfSite(site);
    this.#byCall.set(site.node, places.set(`${kind} ${written}`, place));
    return place;
  }

  add(layer: Layer): void {
    const place = this.of(layer);
    if (!this.layers.get(place)?.push(layer)) this.layers.set(place, [layer]);
  }

  isRoute(place: Place): boolean {
    return this.layers.get(place)?.[0]?.kind === "route";
  }
}
