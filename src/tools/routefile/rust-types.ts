import { type Codec, codecs, regexCodec } from "../../pattern/codec.js";

const NAMES: readonly (readonly [Codec, string])[] = [
  [codecs.string, "string str &str"],
  [codecs.int, "int i8 i16 i32 i64 isize u8 u16 u32 u64 usize"],
  [codecs.bigint, "bigint i128 u128"],
  [codecs.number, "number f32 f64"],
  [codecs.boolean, "boolean bool"],
  [codecs.uuid, "uuid"],
  [codecs.date, "date naivedate"],
  [codecs.dateTime, "datetime datetime<utc> datetime<fixedoffset> offsetdatetime"],
  [codecs.stem, "stem"],
  [regexCodec(/./su), "char"],
];

const BY_NAME = new Map(
  NAMES.flatMap(([codec, names]) => names.split(" ").map((name) => [name, codec] as const)),
);

export const KNOWN_TYPES = "String, Uuid, bool, char, NaiveDate, f32, f64, or an integer type such as u32";

/** The codec for a type, in either letter case and with or without its module: `uuid::Uuid`. */
export const codecFor = (type: string): Codec | undefined =>
  BY_NAME.get(type.replace(/^(?:\w+::)+/, "").toLowerCase());
