const has = (name: string): boolean => name in globalThis;

export const ON_BUN: boolean = /* @__PURE__ */ has("Bun");

export const ON_DENO: boolean = /* @__PURE__ */ has("Deno");

// A function, since on Node the first look at `navigator` loads a module.
export const onWorkerd = (): boolean => globalThis.navigator?.userAgent === "Cloudflare-Workers";
