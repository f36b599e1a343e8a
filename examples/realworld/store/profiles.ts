import { firstRow, rows } from "./database.ts";
import type { User } from "./users.ts";

/** The columns of the profile of `users`, as `:viewer` sees it. */
export const PROFILE = `users.username, users.bio, users.image,
  exists (select 1 from follows where followerId = :viewer and followedId = users.id) as following`;

export type ProfileRow = Pick<User, "username" | "bio" | "image"> & { following: number };

export const toProfile = ({ username, bio, image, following }: ProfileRow) => ({
  username,
  bio,
  image,
  following: following === 1,
});

export const profileOf = async ({ id }: User, viewer: User | undefined) => {
  const args = { id, viewer: viewer?.id ?? null };
  return toProfile((await firstRow(`select ${PROFILE} from users where id = :id`, args)) as ProfileRow);
};

export const setFollowing = async (follower: User, followed: User, following: boolean) => {
  await rows(
    following
      ? "insert or ignore into follows values (?, ?)"
      : "delete from follows where followerId = ? and followedId = ?",
    [follower.id, followed.id],
  );
  return profileOf(followed, follower);
};
