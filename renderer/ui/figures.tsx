import type { ComponentChildren, JSX } from 'preact';

interface FiguresProps {
  readonly label: string;
  /** Of the columns after the rows' own headings. */
  readonly headings: readonly string[];
  /** The rows. */
  readonly children: ComponentChildren;
}

export function Figures({ label, headings, children }: FiguresProps): JSX.Element {
  return (
    <table class="figures" aria-label={label}>
      <thead>
        <tr>
          <td />
          {headings.map((heading) => (
            <th>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
