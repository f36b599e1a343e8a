import { html } from "routecase";

export const page = (room: string) => html`<!doctype html>
<html lang="en">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Chat: ${room}</title>
<link rel="icon" href="data:,">
<style>
  :root { color-scheme: light dark; font: 1rem/1.5 system-ui; }
  body { max-width: 36rem; margin: 2rem auto; padding: 0 1rem; }
  small { font-size: 1rem; font-weight: normal; opacity: 0.7; }
  ol { padding: 0; list-style: none; overflow-wrap: anywhere; }
  input, button { font: inherit; padding: 0.25rem 0.5rem; }
</style>
<h1>${room} <small role="status"></small></h1>
<ol aria-live="polite"></ol>
<form id="join">
  <label>Your name <input name="name" maxlength="40" required autofocus></label>
  <button>Join</button>
</form>
<form id="say" hidden>
  <label>Message <input name="text" maxlength="500" required autocomplete="off"></label>
  <button>Send</button>
</form>
<script type="module">
  const { join, say } = document.forms;
  const show = (connected, status) => {
    [join.hidden, say.hidden] = [connected, !connected];
    document.querySelector("small").textContent = status;
    (connected ? say : join).querySelector("input").focus();
  };
  join.onsubmit = (event) => {
    event.preventDefault();
    const here = location.origin.replace("http", "ws") + location.pathname.replace(/[/]$/, "");
    const socket = new WebSocket(here + "/socket?" + new URLSearchParams(new FormData(join)));
    socket.onopen = () => show(true, "connected");
    socket.onclose = ({ code }) => show(false, code === 1001 ? "the server has stopped" : "disconnected");
    socket.onmessage = ({ data }) => {
      const { who, text } = JSON.parse(data);
      const line = document.createElement("li");
      line.append(Object.assign(document.createElement("b"), { textContent: who }), " " + text);
      document.querySelector("ol").append(line);
      say.scrollIntoView({ block: "nearest" });
    };
    say.onsubmit = (event) => {
      event.preventDefault();
      socket.send(say.text.value);
      say.reset();
    };
  };
</script>`;
