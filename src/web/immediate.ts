/** The build puts this in the place of Node's global. A timer would wait 4 ms, or a second in a hidden tab. */
export function setImmediate(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  Reflect.set(port1, 'onmessage', () => {
    port1.close();
    callback();
  });
  port2.postMessage(0);
}
