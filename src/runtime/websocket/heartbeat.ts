/** What is pinged. */
export interface Peer {
  pingOrDrop(): void;
}

interface Group {
  readonly peers: Set<Peer>;
  readonly timer: ReturnType<typeof setInterval>;
}

/** One timer for all the sockets with the same interval: one each would add a tenth to an idle socket's memory. */
const groups = /* @__PURE__ */ new Map<number, Group>();

const pingAll = (peers: Set<Peer>): void => {
  for (const peer of peers) peer.pingOrDrop();
};

// After the event loop has read the pongs that arrived while it was busy.
const pingSoon = (peers: Set<Peer>): void => void setImmediate(pingAll, peers);

export const startPings = (peer: Peer, ms: number): void => {
  const peers = groups.get(ms)?.peers ?? new Set();
  if (peers.size === 0) groups.set(ms, { peers, timer: setInterval(pingSoon, ms, peers) });
  peers.add(peer);
};

export const stopPings = (peer: Peer, ms: number): void => {
  const group = groups.get(ms);
  if (!group?.peers.delete(peer) || group.peers.size > 0) return;
  clearInterval(group.timer);
  groups.delete(ms);
};
