import { listParameters } from "../cloud/parameters";
import type { Connection } from "../model/connection";
import { fullName, SYSTEM_NAMESPACE, type TableName } from "../model/descriptor";
import { canonicalValue, type Values } from "../model/parameters";
import { sortedByKey } from "../model/records";
import { checkNamespacesExist, type TableFilter, takesNamespace, takesTable } from "../model/table-filter";
import type { FoundSchema, FoundTable } from "../plan/to-document";
import type { Link } from "./link";
import type { Run } from "./run";
import { boundariesIn } from "./table/resplit";
import { readWithRegions } from "./table-read";

const TABLES_A_CALL = 1000;

/** HBase's own, and Phoenix's with or without its namespace mapping. */
const isSystemNamespace = (name: string): boolean => name === SYSTEM_NAMESPACE || name === "SYSTEM";
const isSystemTable = (table: TableName): boolean =>
  isSystemNamespace(table.namespace) || fullName(table).startsWith("default:SYSTEM.");

export function readSchema(run: Run, connection: Connection, filter: TableFilter): Promise<FoundSchema> {
  return run.cluster(connection).patiently(run.deadline("the schema"), async (link) => {
    const [platform, all, listed] = await Promise.all([
      link.platform(),
      link.admin.listNamespaces(),
      link.admin.listTableNames(),
    ]);
    checkNamespacesExist(
      filter.namespaces ?? [],
      all.map(({ name }) => name),
    );
    const names = listed.filter((table) => !isSystemTable(table) && takesTable(filter, table));
    const tables: FoundTable[] = [];
    for (let from = 0; from < names.length; from += TABLES_A_CALL)
      tables.push(...(await readTables(link, names.slice(from, from + TABLES_A_CALL))));
    const namespaces = all.filter(({ name }) => !isSystemNamespace(name) && takesNamespace(filter, name, names));
    return { platform, namespaces, tables };
  });
}

export async function readTables({ admin }: Link, names: TableName[]): Promise<FoundTable[]> {
  const reads = await readWithRegions(admin, names);
  return reads.map(({ descriptor, regions }) => ({ descriptor, boundaries: boundariesIn(regions) }));
}

/** `undefined` where the HBase API has no parameters to give. */
export async function readChangedParameters(run: Run, connection: Connection): Promise<Values | undefined> {
  const api = connection.instanceId ? run.instanceApi(connection) : undefined;
  if (!api || (await api.describeOnce()).edition === "lindorm") return undefined;
  const parameters = [...(await listParameters(api.client, api.id)).values()];
  const changed = parameters.filter(
    ({ value, default: usual }) => value.trim() && canonicalValue(value) !== canonicalValue(usual),
  );
  return sortedByKey(changed.map(({ key, value }) => [key, canonicalValue(value)]));
}
