import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Icon } from './icons.js';

interface ModalProps {
  readonly title: string;
  readonly class: string;
  readonly onClose: () => void;
  /** Beside the title. */
  readonly tools?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Modal({ title, class: style, onClose, tools, children }: ModalProps): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => element.current!.showModal(), []);
  const close = (): void => element.current!.close();
  return (
    <dialog
      ref={element}
      class={style}
      aria-label={title}
      onClose={onClose}
      onClick={({ target }) => target === element.current && close()}
    >
      <header>
        <h2>{title}</h2>
        {tools}
        <button type="button" class="close" aria-label="Close" onClick={close}>
          <Icon name="close" />
        </button>
      </header>
      <div class="body">{children}</div>
    </dialog>
  );
}
