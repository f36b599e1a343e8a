import { encoder } from "./byte-stream.js";

export interface Signer {
  sign(text: string): Promise<string>;
  verify(text: string, signature: string): Promise<boolean>;
}

const SHORTEST_SECRET = 32;
const HMAC = { name: "HMAC", hash: "SHA-256" };
// The last character has two spare bits, which must be zero so that a signature has one spelling.
const SIGNATURE = /^[\w-]{42}[AEIMQUYcgkosw048]$/;

const toText = (bytes: ArrayBuffer): string =>
  btoa(String.fromCharCode(...new Uint8Array(bytes)))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replace("=", "");

const toBytes = (text: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));

/** HMAC-SHA-256 in base64url. The first secret signs, and any of them verifies. */
export const signerOf = (secrets: readonly string[]): Signer => {
  if (
    secrets.length === 0 ||
    secrets.some((one) => typeof one !== "string" || one.length < SHORTEST_SECRET)
  ) {
    throw new TypeError(`A cookie's secret is a random string of at least ${SHORTEST_SECRET} characters`);
  }
  let imported: Promise<CryptoKey[]> | undefined;
  const keys = (): Promise<CryptoKey[]> => {
    imported ??= Promise.all(
      secrets.map((one) =>
        crypto.subtle.importKey("raw", encoder.encode(one), HMAC, false, ["sign", "verify"]),
      ),
    );
    return imported;
  };
  return {
    sign: async (text) =>
      toText(await crypto.subtle.sign(HMAC, (await keys())[0] as CryptoKey, encoder.encode(text))),
    async verify(text, signature) {
      if (!SIGNATURE.test(signature)) return false;
      for (const key of await keys()) {
        if (await crypto.subtle.verify(HMAC, key, toBytes(signature), encoder.encode(text))) return true;
      }
      return false;
    },
  };
};
