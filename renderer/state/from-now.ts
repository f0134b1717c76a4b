import type { Device, Reading } from '../../hw-bridge/readings.js';

/** Passes readings on as if the session began with the next one, as a twin or a recording that joins late needs. */
export function fromNow(
  device: Device | undefined,
  take: (reading: Reading) => void,
): (reading: Reading) => void {
  let originUs: number | undefined;
  return (reading) => {
    if (originUs === undefined && reading.type !== 'connected') take({ type: 'connected', atUs: 0, device });
    originUs ??= reading.atUs;
    take({ ...reading, atUs: reading.atUs - originUs });
  };
}
