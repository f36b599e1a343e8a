import { randomUUID } from "node:crypto";
import type { InArgs } from "@libsql/client";
import { firstRow } from "./database.ts";

export interface User {
  id: string;
  username: string;
  email: string;
  passwordHash: string;
  bio: string;
  image: string;
}

export const findUser = (by: "id" | "email" | "username", value: string) =>
  firstRow<User>(`select * from users where ${by} = ?`, [value]);

/** The user, or the field that another has. The constraints decide, since a check beforehand could race. */
const writeUser = async (sql: string, args: InArgs): Promise<User | { taken: string }> => {
  try {
    return (await firstRow<User>(`${sql} returning *`, args)) as User;
  } catch (error) {
    const taken = /UNIQUE constraint failed: users\.(\w+)/.exec(String(error))?.[1];
    if (taken) return { taken };
    throw error;
  }
};

export const insertUser = (user: Pick<User, "username" | "email" | "passwordHash">) =>
  writeUser(
    "insert into users (id, username, email, passwordHash) values (:id, :username, :email, :passwordHash)",
    {
      ...user,
      id: randomUUID(),
    },
  );

const CHANGEABLE = ["username", "email", "passwordHash", "bio", "image"] as const;

export const updateUser = ({ id }: User, changes: Partial<Omit<User, "id">>) => {
  const columns = CHANGEABLE.filter((column) => changes[column] !== undefined);
  return writeUser(`update users set ${columns.map((column) => `${column} = ?`).join(", ")} where id = ?`, [
    ...columns.map((column) => changes[column] ?? ""),
    id,
  ]);
};
