const list = document.querySelector("ol");
const status = document.querySelector("[role=status]");

// The page holds the messages up to `last`. After a break, the browser sends Last-Event-ID itself.
const events = new EventSource(`/events?after=${list.dataset.last}`);

events.addEventListener("open", () => status.replaceChildren("live"));
events.addEventListener("error", () => status.replaceChildren("reconnecting"));
events.addEventListener("message", ({ data }) => {
  const { author, text } = JSON.parse(data);
  const [item, name] = [document.createElement("li"), document.createElement("b")];
  name.append(author);
  item.append(name, ` ${text}`);
  list.append(item);
});
