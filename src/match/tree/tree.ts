import type { Values } from "../../pattern/extract.js";
import { isPlain } from "../../pattern/url.js";
import type { Entry } from "./entry.js";
import { type Leaf, leavesAlong, type Node, treeOf } from "./node.js";
import { type Reader, readAny, readerOf } from "./reader.js";

const SLASH = 47;
const PERCENT = 37;
const DOT = 46;
const BACKSLASH = 92;

/** What is left to try at a node. */
const LITERAL = 0;
const PARAM = 1;
const REST = 2;

const acceptAny: Reader = () => ({});

/**
 * The entries that take one method. A walk tries literals, then params, then rests, and stops at the first
 * leaf that fits. That is nearly always the first match in the order of writing too; the leaf knows if not.
 */
export class Tree {
  declare readonly root: Node;
  declare readonly slashes: Int32Array;
  declare readonly shapes: Map<string, Reader>;
  /** The leaf at which the last walk that gave values ended. */
  declare leaf: Leaf | undefined;

  constructor(entries: readonly Entry[], shapes: Map<string, Reader>) {
    this.root = treeOf(entries);
    this.slashes = new Int32Array(entries.reduce((most, { parts }) => Math.max(most, parts.length), 0) + 1);
    this.shapes = shapes;
    this.leaf = undefined;
  }

  prepare(leaf: Leaf): Reader {
    // Any leaf that the walk met earlier has failed by the time it ends here.
    const candidates = leavesAlong(this.root, leaf.parts)
      .filter(({ met }) => met >= leaf.met)
      .map(({ entry }) => entry)
      .sort((a, b) => a.order - b.order);
    leaf.candidates = candidates;
    leaf.sure = leaf.entry.exact && candidates[0] === leaf.entry;
    leaf.read = leaf.entry.exact ? readerOf(leaf.parts, this.shapes) : acceptAny;
    return leaf.read;
  }

  take(first: Leaf | undefined, text: string, end: number, escaped: boolean): Values | undefined {
    for (let leaf = first; leaf !== undefined; leaf = leaf.next) {
      const read = leaf.read ?? this.prepare(leaf);
      const values = (escaped && leaf.entry.exact ? readAny : read)(text, end, this.slashes, leaf.parts);
      if (values !== undefined) {
        this.leaf = leaf;
        return values;
      }
    }
    return undefined;
  }

  /**
   * Walks `text` up to `end`, by index and without splitting it. Text not known to be `canonical` is walked
   * in the hope that it is, and gives `undefined` as soon as it turns out otherwise.
   */
  walk(text: string, end: number, canonical: boolean): Values | undefined {
    const slashes = this.slashes;
    let node = this.root;
    let at = 0;
    let stage = LITERAL;
    let escaped = false;
    descend: for (;;) {
      slashes[node.depth] = at;
      if (at === end) {
        const values = this.take(node.ends, text, end, escaped);
        if (values !== undefined) return values;
      } else if (stage !== REST) {
        const start = at + 1;
        const first = start < end ? text.charCodeAt(start) : SLASH;
        if (stage === LITERAL && node.slots !== undefined) {
          for (let child = node.slots[first & 31]; child !== undefined; child = child.sibling) {
            const codes = child.codes;
            const stop = start + codes.length;
            if (stop > end || (stop < end && text.charCodeAt(stop) !== SLASH)) continue;
            let same = 0;
            while (same < codes.length && codes[same] === text.charCodeAt(start + same)) same++;
            if (same < codes.length) continue;
            node = child;
            at = stop;
            continue descend;
          }
        }
        if (node.param !== undefined && first !== SLASH) {
          if (first === DOT && !canonical) return undefined;
          for (at = start; at < end; at++) {
            const code = text.charCodeAt(at);
            if (code === SLASH) break;
            if (code === PERCENT || code === BACKSLASH) {
              if (!canonical) return undefined;
              escaped = true;
            }
          }
          node = node.param;
          stage = LITERAL;
          continue;
        }
      }
      if (node.rests !== undefined) {
        if (!canonical && !isPlain(text)) return undefined;
        const values = this.take(node.rests, text, end, escaped);
        if (values !== undefined) return values;
      }
      const parent = node.parent;
      if (parent === undefined) return undefined;
      stage = node === parent.param ? REST : PARAM;
      node = parent;
      at = slashes[parent.depth] as number;
    }
  }
}
