import { CopyPlus, Plus } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import { IconButton, RemoveButton } from '../ui/buttons';
import { NumberInput } from '../ui/NumberInput';
import { refusalOf } from '../ui/typedNumber';
import { fieldsUnder, titleOf, type DraftProps } from './draft';
import { Warnings } from './warnings';

interface ListTableProps extends DraftProps {
  path: string;
  itemName: string;
  /** The Add button appends a copy of this. Items with an `id` get a column for it. */
  newItem: object;
  /** A column whose default is better said in words has those words here. */
  defaultTexts?: Partial<Record<string, string>>;
}

/** Edits a list of the scenario as a table, with a column for each number in its schema. */
export function ListTable({
  draft,
  warnings,
  onChange,
  path,
  itemName,
  newItem,
  defaultTexts = {},
}: ListTableProps): ReactElement {
  const items = draft.list<object>(path);
  const numbers = fieldsUnder(`${path}.N`).map((field) => ({
    ...field,
    key: field.path.slice(path.length + 3),
  }));
  const keys = [...('id' in newItem ? ['id'] : []), ...numbers.map(({ key }) => key)];
  const setItems = (changed: object[]): void => onChange(draft.with(path, changed));

  const cellOf = (index: number, key: string): ReactElement => {
    const at = `${path}.${index}.${key}`;
    const common = {
      'aria-label': `${titleOf(key)} of ${itemName} ${index}`,
      'aria-invalid': draft.problems.has(at),
      'data-warned': warnings.some((warning) => warning.path === at) || undefined,
    };
    const placeholder = defaultTexts[key];
    const field = numbers.find((each) => each.key === key);
    const isDefault = draft.cell(at) === field?.default;
    return key === 'id' ? (
      <input
        className="field"
        {...common}
        value={draft.cell(at)}
        onChange={(event) => onChange(draft.with(at, event.target.value))}
      />
    ) : (
      <NumberInput
        {...common}
        placeholder={placeholder}
        max={field?.max}
        value={placeholder && isDefault ? undefined : draft.cell(at)}
        onChange={(value) => onChange(draft.with(at, value))}
      />
    );
  };
  const notesOn = (index: number): { text: string; className: string }[] =>
    keys.flatMap((key) => {
      const at = `${path}.${index}.${key}`;
      const problem = draft.problems.get(at);
      if (problem) {
        return [
          { text: `${titleOf(key)} ${refusalOf(draft.cell(at), problem)}`, className: 'problem' },
        ];
      }
      return warnings
        .filter((warning) => warning.path === at)
        .map(({ message }) => ({ text: message, className: 'warning' }));
    });

  return (
    <div className="list-table">
      <table aria-label={`${itemName}s`} hidden={items.length === 0}>
        <thead>
          <tr>
            <td />
            {'id' in newItem && <th>Id</th>}
            {numbers.map(({ key, unit, description }) => (
              <th key={key} title={description}>
                {titleOf(key)}, {unit}
              </th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {items.map((item, index) => (
            <Fragment key={index}>
              <tr>
                <th scope="row">{index}</th>
                {keys.map((key) => (
                  <td key={key}>{cellOf(index, key)}</td>
                ))}
                <td>
                  <IconButton
                    icon={CopyPlus}
                    label={`Repeat ${itemName} ${index}`}
                    onClick={() => setItems(items.toSpliced(index, 0, { ...item }))}
                  />
                  <RemoveButton
                    subject={`${itemName} ${index}`}
                    onRemove={() => setItems(items.toSpliced(index, 1))}
                  />
                </td>
              </tr>
              {notesOn(index).map(({ text, className }) => (
                <tr key={text}>
                  <td />
                  <td colSpan={keys.length + 1} className={className}>
                    {text}
                  </td>
                </tr>
              ))}
            </Fragment>
          ))}
        </tbody>
      </table>
      {draft.problems.has(path) && <p className="problem">The table {draft.problems.get(path)}.</p>}
      <Warnings warnings={warnings} path={path} />
      <button type="button" className="button" onClick={() => setItems([...items, { ...newItem }])}>
        <Plus size={14} aria-hidden />
        Add {itemName}
      </button>
    </div>
  );
}
