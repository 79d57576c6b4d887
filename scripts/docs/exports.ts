// What the package exports, read from its source.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

export interface Member {
  name: string;
  isOptional: boolean;
  type: string;
  meaning: string;
}

export interface Export {
  name: string;
  kind: "class" | "function" | "value" | "type";
  meaning: string;
  /** A function's parameters and result, or what a type stands for. */
  signature?: string;
  members: Member[];
}

const INDEX = join(__dirname, "../../sdk/index.ts");

function parse(file: string): ts.SourceFile {
  return ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true);
}

function moduleOf(source: ts.SourceFile, specifier: ts.Expression): ts.SourceFile {
  return parse(join(dirname(source.fileName), `${(specifier as ts.StringLiteral).text}.ts`));
}

const oneLine = (text: string): string => text.replace(/\s+/g, " ").replace(/([(<]) |,? ([)>])/g, "$1$2");

function meaningOf(node: ts.Node): string {
  const comments = ts.getJSDocCommentsAndTags(node).filter(ts.isJSDoc);
  return oneLine(comments.map(({ comment }) => ts.getTextOfJSDocComment(comment) ?? "").join(" "));
}

function membersOf({ members }: ts.InterfaceDeclaration | ts.ClassDeclaration): Member[] {
  return [...members]
    .filter((member) => ts.isPropertySignature(member) || ts.isPropertyDeclaration(member))
    .map((member) => ({
      name: member.name.getText().replaceAll('"', ""),
      isOptional: member.questionToken !== undefined,
      type: oneLine(member.type?.getText() ?? ""),
      meaning: meaningOf(member),
    }));
}

function describe(source: ts.SourceFile, name: string): Export {
  const nodes = source.statements.flatMap((node): readonly ts.Node[] =>
    ts.isVariableStatement(node) ? node.declarationList.declarations : [node],
  );
  const node = nodes.find((one) => (one as ts.NamedDeclaration).name?.getText() === name);
  if (!node) throw new Error(`${source.fileName} does not declare ${name}.`);
  const common = { name, meaning: meaningOf(node), members: [] };
  if (ts.isClassDeclaration(node)) return { ...common, kind: "class", members: membersOf(node) };
  if (ts.isInterfaceDeclaration(node)) return { ...common, kind: "type", members: membersOf(node) };
  if (ts.isFunctionDeclaration(node)) {
    const parameters = node.parameters.map(({ type, initializer }) => `${type?.getText()}${initializer ? "?" : ""}`);
    return { ...common, kind: "function", signature: oneLine(`(${parameters.join(", ")}): ${node.type?.getText()}`) };
  }
  if (!ts.isTypeAliasDeclaration(node)) return { ...common, kind: "value" };
  const target = node.type.getText();
  const from = source.statements
    .filter(ts.isImportDeclaration)
    .find((one) => one.importClause?.getText() === `type { ${target} }`);
  return from
    ? { ...describe(moduleOf(source, from.moduleSpecifier), target), name }
    : { ...common, kind: "type", signature: oneLine(target) };
}

export function packageExports(): Export[] {
  const index = parse(INDEX);
  return index.statements.filter(ts.isExportDeclaration).flatMap(({ exportClause, moduleSpecifier }) => {
    if (!moduleSpecifier || !exportClause || !ts.isNamedExports(exportClause))
      throw new Error("The index names each export.");
    const source = moduleOf(index, moduleSpecifier);
    return exportClause.elements.map(({ name }) => describe(source, name.text));
  });
}
