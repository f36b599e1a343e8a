const agent = (): string => globalThis.navigator?.userAgent ?? "";

export const onBun = (): boolean => "Bun" in globalThis;

export const onDeno = (): boolean => "Deno" in globalThis;

export const onWorkerd = (): boolean => agent() === "Cloudflare-Workers";
