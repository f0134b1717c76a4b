// A sandboxed preload is CommonJS, and can load nothing but Electron.
import type { Preload } from '../../renderer/host/calls.js' with { 'resolution-mode': 'import' };
import electron = require('electron');

const { contextBridge, ipcRenderer, webUtils } = electron;

const preload: Preload = {
  call: (name, args) => ipcRenderer.invoke('call', name, args),
  openDropped: (file) => ipcRenderer.invoke('dropped', webUtils.getPathForFile(file)),
  listen: (listener) => void ipcRenderer.on('notice', (_event, notice) => listener(notice)),
};
contextBridge.exposeInMainWorld('spintwinHost', preload);
