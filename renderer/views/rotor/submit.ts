import { attempt } from '../../state/notices.js';

/** A form's handler, which does `action` in place of leaving the page. */
export const submit =
  (action: () => unknown) =>
  (event: Event): void => {
    event.preventDefault();
    void attempt(action);
  };
