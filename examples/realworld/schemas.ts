import { z } from "zod";

// What clients send.

const BLANK = "can't be blank";
const string = z
  .string({ error: ({ input }) => (input === undefined || input === null ? BLANK : "is invalid") })
  // The database would give back only what stands before a NUL.
  .refine((text) => !text.includes("\0"), "is invalid");
const filled = string.regex(/\S/, { error: BLANK, abort: true });
const email = filled.regex(/^[^\s@]+@[^\s@]+$/, "is invalid");
// It stands in a URL as one segment, where these two would be taken for steps.
const username = filled.regex(/^(?!\.\.?$)/, "is invalid");
// The specification sets a least length for a changed password only.
const newPassword = filled.min(8, "is too short (minimum is 8 characters)");
const clearable = string.nullable().transform((text) => text ?? "");
const tagList = z.array(filled);

export const Credentials = z.object({ user: z.object({ email, password: filled }) });
export const NewUser = z.object({ user: z.object({ username, email, password: filled }) });
export const UserChanges = z.object({
  user: z
    .object({ username, email, password: newPassword, bio: clearable, image: clearable })
    .partial()
    .refine((changes) => Object.keys(changes).length > 0, "needs at least one field"),
});

const articleFields = z.object({
  title: filled,
  description: filled,
  body: filled,
  tagList: tagList.optional(),
});
export const NewArticle = z.object({ article: articleFields });
export const ArticleChanges = z.object({ article: articleFields.partial() });
export const NewComment = z.object({ comment: z.object({ body: filled }) });

const count = (least: number) =>
  z.coerce.number("must be a number").int("must be a whole number").min(least, `must be at least ${least}`);
export const Page = z.object({ offset: count(0).default(0), limit: count(1).default(20) });
export const Search = Page.extend({
  tag: z.string().optional(),
  author: z.string().optional(),
  favorited: z.string().optional(),
});

// What they get. These describe and type-check the replies; nothing is validated on the way out.

const person = { username: z.string(), bio: z.string(), image: z.string() };
const times = { createdAt: z.iso.datetime(), updatedAt: z.iso.datetime() };
const Profile = z.object({ ...person, following: z.boolean() }).meta({ id: "Profile" });
const Summary = z.object({
  slug: z.string(),
  title: z.string(),
  description: z.string(),
  tagList: z.array(z.string()),
  ...times,
  favorited: z.boolean(),
  favoritesCount: z.int(),
  author: Profile,
});
const Comment = z
  .object({ id: z.int(), ...times, body: z.string(), author: Profile })
  .meta({ id: "Comment" });

export const CurrentUser = z.object({ user: z.object({ ...person, email: z.string(), token: z.string() }) });
export const OneProfile = z.object({ profile: Profile });
export const OneArticle = z.object({ article: Summary.extend({ body: z.string() }) });
export const ArticleList = z.object({ articles: z.array(Summary), articlesCount: z.int() });
export const OneComment = z.object({ comment: Comment });
export const CommentList = z.object({ comments: z.array(Comment) });
export const Tags = z.object({ tags: z.array(z.string()) });
export const Errors = z.object({
  errors: z.object({ body: z.array(z.string()) }).catchall(z.array(z.string())),
});
