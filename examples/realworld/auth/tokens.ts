import { randomBytes } from "node:crypto";
import { errors, jwtVerify, SignJWT } from "jose";

// Without JWT_SECRET, tokens last as long as the process.
const secret = process.env.JWT_SECRET ? Buffer.from(process.env.JWT_SECRET) : randomBytes(32);

export const issueToken = (userId: string) =>
  new SignJWT()
    .setProtectedHeader({ alg: "HS256" })
    .setSubject(userId)
    .setIssuedAt()
    .setExpirationTime("7d")
    .sign(secret);

/** `undefined` for a token that is malformed, forged or expired. */
export const userIdIn = async (token: string) => {
  try {
    return (await jwtVerify(token, secret, { algorithms: ["HS256"] })).payload.sub;
  } catch (error) {
    if (error instanceof errors.JOSEError) return undefined;
    throw error;
  }
};
