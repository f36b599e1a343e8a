import type { Like, Sent, Undeclared } from "./contents.js";
import type { Reply } from "./reply.js";

type AnyAnswer = { readonly "~answer": true };

type InAnswer<Contents> = Contents extends { readonly kind: "like"; readonly change: "headers" | number }
  ? Contents extends Like<infer Of, infer Status extends number>
    ? Sent<Status, ValueIn<ContentsOf<Of>>>
    : ContentsOf<Contents["of" & keyof Contents]>
  : Contents;

type ValueIn<Contents> =
  Contents extends Sent<unknown, infer Value> ? Value : Contents extends Undeclared ? unknown : never;

type InEach<R> = R extends AnyAnswer & { readonly "~contents"?: infer Contents }
  ? InAnswer<Contents>
  : R extends { readonly "~rejection": true } | { readonly _tag: "None" | "Left" }
    ? never
    : R extends number
      ? // By way of text, or the compiler would widen it again wherever it is copied.
        Sent<`${R}` extends `${infer Status extends number}` ? Status : R>
      : R extends
            | PromiseLike<infer Inner>
            | (() => PromiseLike<infer Inner>)
            | { readonly _tag: "Some"; readonly value: infer Inner }
            | { readonly _tag: "Right"; readonly right: infer Inner }
        ? ContentsOf<Inner>
        : R extends { readonly status: number }
          ? Undeclared
          : Sent<200>;

/** What the replies of a type hold, without their promises, tasks, options and eithers. Rejections are left out. */
export type ContentsOf<R> = unknown extends R
  ? Undeclared
  : // `Reply` itself says nothing, and would never end.
    Awaited<Reply> extends R
    ? InEach<Extract<R, AnyAnswer | Promise<unknown>>>
    : InEach<R>;
