import { extend, type File, type Link } from "twohop/protocol";
import { networkCoding } from "twohop/protocols";

/**
 * Push-and-Track (Whitbeck and others, 2011). Vehicles pass a file on among themselves, and tell the server when they
 * have it. The server pushes further copies by cellular whenever too few have it for the time that has passed. In the
 * last seconds, the panic zone, each vehicle fetches what it still lacks.
 */
export default extend(networkCoding, {
  name: "push-and-track",
  options: { firstCopies: 2, period: 10, panic: 5 },
  reactive: true,
  vehicle: (node) => ({
    onFile(file) {
      node.after(Math.max(0, file.expiresAt - node.options.panic - node.time), () => node.fetch(file));
    },
    onDecoded: (file) => node.links.find(({ wired }) => wired)?.send(file.number),
  }),
  server(node) {
    /** By file: the links to the vehicles that have it, or to which it has been pushed. */
    const served = new Map<number, Set<Link>>();
    const keepUp = (file: File): void => {
      const { firstCopies, period, panic } = node.options;
      const progress = (node.time - file.createdAt) / (file.expiresAt - panic - file.createdAt);
      if (progress >= 1) return;
      const done = served.get(file.number) as Set<Link>;
      const others = node.links.filter((link) => !done.has(link));
      // The objective rises slowly at first, as an epidemic does.
      const objective = Math.max(firstCopies, progress ** 2 * node.links.length);
      while (done.size < objective && others.length > 0) {
        const [link] = others.splice(Math.floor(node.random() * others.length), 1);
        link.push(file);
        done.add(link);
      }
      node.after(period, () => keepUp(file));
    };
    return {
      onFile(file) {
        served.set(file.number, new Set());
        keepUp(file);
      },
      onMessage: (file, link) => served.get(file as number)?.add(link),
    };
  },
});
