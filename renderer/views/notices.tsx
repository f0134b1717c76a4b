import type { JSX } from 'preact';
import { dismiss, notices } from '../state/notices.js';
import { Icon } from '../ui/icons.js';

export function Notices(): JSX.Element {
  return (
    <div class="notices" role="log" aria-label="Notices">
      {notices.value.map((notice) => (
        <div class={notice.isError ? 'notice error' : 'notice'}>
          <p>{notice.text}</p>
          {notice.action && (
            <button
              type="button"
              class="link"
              onClick={() => {
                dismiss(notice);
                notice.action!.run();
              }}
            >
              {notice.action.label}
            </button>
          )}
          <button type="button" aria-label="Dismiss" onClick={() => dismiss(notice)}>
            <Icon name="close" />
          </button>
        </div>
      ))}
    </div>
  );
}
