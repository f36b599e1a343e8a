import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";

// 32 MiB and about a tenth of a second, off the main thread.
const COST = { N: 2 ** 15, r: 8, p: 1, maxmem: 2 ** 26 };

const derive = (password: string, salt: string) =>
  new Promise<Buffer>((resolve, reject) =>
    scrypt(password.normalize("NFKC"), salt, 32, COST, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );

/** `salt:key`, both in hex. */
export const hashPassword = async (password: string) => {
  const salt = randomBytes(16).toString("hex");
  return `${salt}:${(await derive(password, salt)).toString("hex")}`;
};

/** It takes as long without a hash, so that the time does not tell who has an account. */
export const passwordFits = async (password: string, hash: string | undefined) => {
  const [salt = "", key] = hash?.split(":") ?? [];
  const derived = await derive(password, salt);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, "hex"));
};
