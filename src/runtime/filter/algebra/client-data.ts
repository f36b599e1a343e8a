// An fp-ts value is a plain object, so a client can send its exact likeness. Only where it came from tells them
// apart. That is looked up when a function has returned one, and costs other requests nothing.
import { contentOf, type Wrapper, wrapperOf } from "../../fp.js";
import { rejectionError } from "../../http/rejection.js";
import type { InternalReq } from "../../http/request/internal-req.js";
import type { Sent, SentCache } from "../../http/request/sent.js";

type Data = Readonly<Record<string, unknown>>;

const isData = (value: unknown): value is Data => typeof value === "object" && value !== null;

/** The objects with a `_tag` that the client sent, and the copies that a schema left in their places. */
const taggedIn = ({ parsed, validated }: Sent): Set<Data> => {
  const tagged = new Set<Data>();
  const visit = (original: Data, copy: unknown): void => {
    const twin = isData(copy) ? copy : undefined;
    if (Object.hasOwn(original, "_tag")) {
      tagged.add(original);
      // A schema can also answer with a real failure, or wrap what it was given.
      const holds = twin?._tag === original._tag && (twin?._tag === "Right" || twin?._tag === "Some");
      if (holds && contentOf(twin) !== original) tagged.add(twin);
    }
    for (const key of Object.keys(original)) {
      const member = original[key];
      if (isData(member)) visit(member, twin?.[key]);
    }
  };
  if (isData(parsed)) visit(parsed, validated);
  return tagged;
};

/** Compares data with one value, whose keys are counted once however much data there is. */
const sameAs = (value: unknown): ((data: unknown) => boolean) => {
  const sizes = new Map<Data, number>();
  const same = (data: unknown, other: unknown): boolean => {
    if (!isData(data) || !isData(other)) return data === other;
    if (!sizes.has(other)) sizes.set(other, Object.keys(other).length);
    const keys = Object.keys(data);
    return keys.length === sizes.get(other) && keys.every((key) => same(data[key], other[key]));
  };
  return (data) => same(data, value);
};

/** `wrapperOf`, but for what the client sent. Where it could be either, the request is refused. */
export const wrapperUnlessSent = (value: unknown, req: InternalReq): Wrapper | undefined => {
  const wrapper = wrapperOf(value);
  const sent: (Sent & { tagged?: Set<Data> })[] | undefined = (req.exchange.cache as SentCache)?.sent;
  if (!wrapper || !sent) return wrapper;
  const tagged = sent.flatMap((each) => {
    each.tagged ??= taggedIn(each);
    return [...each.tagged].filter(({ _tag }) => _tag === wrapper._tag);
  });
  if (tagged.includes(value as Data)) return undefined;
  // Every None is alike. Taken for data, a real one would let the request in.
  if (wrapper._tag === "None") return wrapper;
  const content = contentOf(wrapper);
  const contents = tagged.map(contentOf);
  if (wrapper._tag !== "Left" && isData(content) && contents.includes(content)) return undefined;
  if (content === undefined || !contents.some(sameAs(content))) return wrapper;
  throw rejectionError(
    400,
    `The request has an object whose _tag is "${wrapper._tag}", which cannot be taken here`,
  );
};
