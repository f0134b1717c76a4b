// Finds words on a page that cannot be read whole: cut off by an edge, or under other words.

/** Runs in the page. It is a string, as tsx would put calls of its own helpers into a function. */
const FIND = `(() => {
  const faults = [];
  const top = document.querySelector('dialog[open]') ?? document.querySelector(':popover-open') ?? document.body;
  const isShown = (element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  const words = [];
  const walker = document.createTreeWalker(top, NodeFilter.SHOW_TEXT);
  for (let node; (node = walker.nextNode()); ) {
    const text = node.data.trim();
    if (!text || !isShown(node.parentElement) || node.parentElement.closest('select, .cm-gutters, .cm-announced')) continue;
    const range = new Range();
    range.setStart(node, node.data.indexOf(text));
    range.setEnd(node, node.data.trimEnd().length);
    for (const box of range.getClientRects()) {
      let { left, right, top: above, bottom } = box;
      let [scrolls, isCut] = [false, false];
      const hangs = node.parentElement.closest('.cm-line, pre') ? 8 : 1;
      for (let holder = node.parentElement; holder; holder = holder.parentElement) {
        const { overflowX, overflowY, position } = getComputedStyle(holder);
        const edge = holder.getBoundingClientRect();
        if (overflowX !== 'visible') {
          isCut ||= !holder.matches('pre') && (left < edge.left - 1 || right > edge.right + hangs);
          [left, right] = [Math.max(left, edge.left), Math.min(right, edge.right)];
        }
        if (overflowY !== 'visible') {
          scrolls ||= overflowY === 'auto';
          isCut ||= !scrolls && (above < edge.top - 2 || bottom > edge.bottom + 2);
          [above, bottom] = [Math.max(above, edge.top), Math.min(bottom, edge.bottom)];
        }
        if (position === 'fixed') break;
      }
      // The headlines leave out whole figures where there is no room.
      if (isCut && !(bottom <= above && node.parentElement.closest('.headlines'))) faults.push('cut off: ' + text);
      if (right > left && bottom > above) words.push({ node, text, left, right, above, bottom });
    }
  }
  for (const [index, a] of words.entries())
    for (const b of words.slice(0, index)) {
      const [across, down] = [Math.min(a.right, b.right) - Math.max(a.left, b.left), Math.min(a.bottom, b.bottom) - Math.max(a.above, b.above)];
      const floats = a.node === b.node || [a, b].some(({ node }) => node.parentElement.closest('[role=tooltip], .cm-tooltip'));
      if (across > 1 && down > 4 && !floats) faults.push('overlap: ' + b.text + ' | ' + a.text);
    }
  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  for (const field of top.querySelectorAll('select, input:not([type=range], [type=checkbox])')) {
    const text = field.selectedOptions?.[0]?.text ?? (field.value || field.placeholder || '');
    const { fontSize, fontFamily, paddingLeft } = getComputedStyle(field);
    ruler.font = fontSize + ' ' + fontFamily;
    const roomPx = field.clientWidth - 2 * parseFloat(paddingLeft) - (field.options ? 16 : 0);
    if (isShown(field) && ruler.measureText(text).width > roomPx + 1) faults.push('too long for its field: ' + text);
  }
  return [...new Set(faults)];
})()`;

/** In the open dialog or menu, or else in the whole window. What can be scrolled up or down to is not cut off, nor is a listing's long line. */
export const clippedOn = (page) => page.evaluate(FIND);
