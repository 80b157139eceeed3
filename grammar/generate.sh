#!/usr/bin/env bash
# Regenerates the parser from the grammar. With --check, fails if the checked-in parser differs. Needs Node.
set -euo pipefail

if [[ $# -gt 1 || ${1:---check} != --check ]]; then
  echo "Usage: grammar/generate.sh [--check]" >&2
  exit 2
fi

cd "$(dirname "$0")"
target=../src/ModelDsl.Compiler/Syntax/Generated
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/raw" "$work/clean"

for grammar in MarsLexer MarsParser; do
  # antlr-ng exits with 0 after a grammar error, so any output counts as a failure.
  if ! output=$(npx --yes --loglevel=error antlr-ng@1.0.10 -Dlanguage=CSharp --generate-listener false \
    --package ModelDsl.Compiler.Syntax --lib "$work/raw" -o "$work/raw" -- "$grammar.g4" 2>&1) || [[ -n $output ]]; then
    echo "$output" >&2
    exit 1
  fi

  # Analyzers may not use Console, and the parser is no part of the public API.
  sed -e 's/Console\.Out, Console\.Error/TextWriter.Null, TextWriter.Null/' \
    -e '/^\[System.CLSCompliant(false)\]/d' \
    -e 's/^public partial class/internal partial class/' \
    "$work/raw/$grammar.cs" > "$work/clean/$grammar.cs"
done

if [[ $# -eq 0 ]]; then
  mkdir -p "$target"
  cp "$work"/clean/*.cs "$target"
elif ! diff -ru "$target" "$work/clean"; then
  echo "The parser does not match the grammar. Run grammar/generate.sh." >&2
  exit 1
fi
