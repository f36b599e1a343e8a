import { type Codec, codecs, customCodec, oneOfCodec, regexCodec } from "../../../pattern/codec.js";
import { stringOf, type Value } from "../../evaluation/value.js";

/** Stands for a parser that only running could tell about. It is never called. */
export const OPAQUE: Codec = customCodec(() => ({ _tag: "None" }));

export const stringsOf = (values: readonly Value[]): string[] | undefined => {
  const texts = values.map(stringOf);
  return texts.every((text) => text !== undefined) ? texts : undefined;
};

/** The codec of `param.TYPE(name, detail)` and of the filters that mirror it, if it can be read. */
export const readCodec = (type: string, detail: Value | undefined): Codec | undefined => {
  if (Object.hasOwn(codecs, type)) return codecs[type as keyof typeof codecs];
  if (type === "custom") return OPAQUE;
  if (type === "regex") {
    return detail?.kind === "primitive" && detail.value instanceof RegExp
      ? regexCodec(detail.value)
      : undefined;
  }
  const values = type === "oneOf" && detail?.kind === "array" ? stringsOf(detail.items) : undefined;
  return values && oneOfCodec(values);
};
