import { html } from "routecase";
import type { Message } from "./messages.ts";

const signIn = html`<form method="post" action="/sign-in">
  <label>Your name <input name="name" maxlength="40" required autofocus></label>
  <button>Sign in</button>
</form>`;

const compose = (user: string) => html`<form method="post" action="/sign-out">
  <p>Signed in as <b>${user}</b></p>
  <button class="quiet">Sign out</button>
</form>
<form method="post" action="/messages">
  <label>Message <input name="text" maxlength="280" required autofocus autocomplete="off"></label>
  <button>Post</button>
</form>`;

export const page = (user: string | undefined, messages: readonly Message[]) => html`<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Board</title>
<link rel="stylesheet" href="/assets/board.css">
<link rel="icon" href="/assets/icon.svg">
<script type="module" src="/assets/live.js"></script>
<h1>Board <small role="status"></small></h1>
${user === undefined ? signIn : compose(user)}
<ol aria-live="polite" data-last="${messages.at(-1)?.id ?? 0}">${messages.map(
  ({ author, text }) => html`<li><b>${author}</b> ${text}</li>`,
)}</ol>`;

export const errorPage = (status: number, detail = "There is nothing to show here.") => html`<!doctype html>
<html lang="en">
<title>Board: ${status}</title>
<link rel="stylesheet" href="/assets/board.css">
<h1>${status}</h1>
<p>${detail} <a href="/">Back to the board</a></p>`;
