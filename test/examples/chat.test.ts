import { expect, test } from "vitest";
import { routes } from "../../examples/chat/routes.ts";
import { listen } from "../support/adapters.ts";
import { open } from "../support/websocket.ts";

test("a line reaches everyone in its room, and no one else", async () => {
  const { url } = await listen(routes);
  const enter = async (room, name) => {
    const client = await open(`${url}/rooms/${room}/socket?name=${name}`);
    expect(JSON.parse(await client.next())).toEqual({ who: name, text: "has joined" });
    return client;
  };
  const [ada, bob, eve] = [await enter("a", "ada"), await enter("a", "bob"), await enter("b", "eve")];
  ada.socket.send("hi");
  ada.socket.send(Buffer.from([1]));
  expect([await bob.next(), await bob.next()].map((line) => JSON.parse(line).text)).toEqual([
    "hi",
    "has left",
  ]);
  expect([await ada.closed, eve.messages]).toEqual([[1003, "Send text"], []]);
  await expect(open(`${url}/rooms/a/socket`)).rejects.toMatchObject({ status: 400 });
});
