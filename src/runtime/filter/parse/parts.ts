import { type RejectionError, rejectionError } from "../../http/rejection.js";

/** One part of a multipart body. Its headers are bytes still, since a later part may name their charset. */
export interface BodyPart {
  readonly head: Uint8Array;
  readonly content: Uint8Array;
}

const CR = 13;
const LF = 10;
const DASH = 45;
const LONGEST_HEAD = 8192;

export const NO_CRLF = "its lines must end in CRLF";
export const NO_EMPTY_LINE = "a part's headers must be followed by an empty line";

export const malformed = (cause: string): RejectionError =>
  rejectionError(400, `The multipart body is malformed: ${cause}`);

const standsAt = (bytes: Uint8Array, at: number, sought: Uint8Array): boolean => {
  for (let index = 0; index < sought.length; index++) if (bytes[at + index] !== sought[index]) return false;
  return true;
};

/** Where CRLF and then `sought` stand. Nothing sought starts again within itself, so the time is linear. */
const lineStarting = (bytes: Uint8Array, from: number, sought: Uint8Array): number => {
  for (
    let at = bytes.indexOf(CR, from);
    at >= 0;
    at = bytes[at + 1] === CR ? at + 1 : bytes.indexOf(CR, at + 1)
  ) {
    if (bytes[at + 1] === LF && standsAt(bytes, at + 2, sought)) return at;
  }
  return -1;
};

const partOf = (bytes: Uint8Array): BodyPart => {
  // It starts with the CRLF of its boundary's line. RFC 2046 lets a part without content end with its headers.
  const blank = lineStarting(bytes.subarray(0, LONGEST_HEAD + 6), 0, Uint8Array.of(CR, LF));
  if (blank >= 0) return { head: bytes.subarray(2, blank), content: bytes.subarray(blank + 4) };
  if (bytes.length > LONGEST_HEAD)
    throw malformed(`a part's headers pass the limit of ${LONGEST_HEAD} bytes`);
  // Content such as "http://a" would pass for a header.
  const lastLine = new TextDecoder().decode(bytes.subarray(bytes.lastIndexOf(LF) + 1));
  if (!/^(?:$|content-|[ \t])/i.test(lastLine)) throw malformed(NO_EMPTY_LINE);
  return { head: bytes.subarray(2), content: bytes.subarray(0, 0) };
};

/** Splits a whole body at its boundaries, as RFC 2046 has it, copying nothing. */
export const partsOf = (bytes: Uint8Array, boundary: string, most: number): BodyPart[] => {
  const marker = new TextEncoder().encode(`--${boundary}`);
  // After a byte-order mark the first boundary would pass for preamble, and its part be lost.
  const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  const parts: BodyPart[] = [];
  let opened: number | undefined;
  let line = standsAt(bytes, start, marker) ? start - 2 : lineStarting(bytes, 0, marker);
  for (; line !== -1; line = lineStarting(bytes, line + 2, marker)) {
    let end = line + 2 + marker.length;
    const closes = bytes[end] === DASH && bytes[end + 1] === DASH;
    if (closes) end += 2;
    while (bytes[end] === 32 || bytes[end] === 9) end++;
    if (!closes && (bytes[end] === LF || (bytes[end] === CR && bytes[end + 1] !== LF)))
      throw malformed(NO_CRLF);
    // A line that only starts like the boundary is content, as that of a nested multipart may be.
    const ended = bytes[end] === CR && bytes[end + 1] === LF;
    if (!ended && !(closes && (end === bytes.length || bytes[end] === LF))) continue;
    if (opened !== undefined) parts.push(partOf(bytes.subarray(opened, line)));
    if (parts.length > most) throw rejectionError(413, `The body has more than the limit of ${most} parts`);
    if (closes) return parts;
    opened = end;
  }
  throw malformed(opened === undefined ? "its boundary does not stand in it" : "it has no closing boundary");
};
