import './styles/index.css';

// Everything else needs the host, so it is loaded where a failure to connect can be shown.
try {
  const { start } = await import('./start.js');
  await start();
} catch (error) {
  const textContent = `The workbench could not start. ${(error as Error).message}`;
  document.body.replaceChildren(
    Object.assign(document.createElement('p'), { className: 'empty', textContent }),
  );
}
