import { EMULATED_PORT } from '../../../../hw-bridge/transport.js';
import { listPorts } from '../../../node/serial.js';
import { print, printJson, table } from '../../terminal.js';

export async function ports({ json }: { json?: boolean }): Promise<void> {
  const all = [...(await listPorts()), { path: EMULATED_PORT, description: 'The built-in emulated rotor' }];
  if (json) printJson(all);
  else
    print(
      table(
        ['Port', 'Description'],
        all.map(({ path, description }) => [path, description]),
        2,
      ),
    );
}
