namespace FudanCcdc.Cli.Tests.Packages;

/// <summary>The generated modules of packages/python.</summary>
internal static class PythonSource
{
    public static string Commands() =>
        $""""
            """{Function.Notice}"""

            from __future__ import annotations

            from collections.abc import Mapping, Sequence
            from typing import Literal

            from ._result import Result
            from ._run import Date, PathLike, Table, run
            {string.Concat(Function.All.Select(Definition))}
            """";

    public static string Columns() =>
        $$""""
            """{{Function.Notice}}"""

            DATE_COLUMNS = r"{{Function.DateColumns}}"
            FORMULA_GUARD = r"{{Function.FormulaGuard}}"
            TEXT_COLUMNS = {
            {{Wrapping.List(Function.TextColumns.Select(name => $"\"{name}\""), indent: 4)}}
            }
            TABLE_ARGUMENTS = {
            {{Wrapping.List(Function.TableArguments.Select(name => $"\"{name}\""), indent: 4)}}
            }
            JOINERS = {
            {{Wrapping.List(Function.Joiners.Select(pair => $"\"{pair.Name}\": \"{pair.Joiner}\""), indent: 4)}}
            }

            """";

    private static string Definition(Function function)
    {
        string inputType = function.TakesSeveral ? "Table | Sequence[Table] | Mapping[str, Table]" : "Table";
        IEnumerable<string> helps = function
            .Parameters.Select(parameter => $"{NameOf(parameter)}: {parameter.Help}")
            .Prepend($"{function.Input}: {function.InputHelp}")
            .Select(help => Wrapping.Words(help.Split(' '), indent: 8, hanging: 4));
        return $""""


            def {function.Name}(
                {function.Input}: {inputType},
                *,
            {string.Join('\n', function.Parameters.Select(parameter => $"    {Declaration(parameter)},"))}
            ) -> Result:
                """{function.Summary}

                Args:
            {string.Join('\n', helps)}
                """
                arguments = dict(locals())
                return run("{function.Name}", arguments.pop("{function.Input}"), arguments)

            """";
    }

    private static string NameOf(Parameter parameter) => parameter.Name == "from" ? "from_" : parameter.Name;

    private static string Declaration(Parameter parameter)
    {
        string name = NameOf(parameter);
        if (parameter.IsSwitch)
        {
            return $"{name}: bool = False";
        }

        string type = TypeOf(parameter);
        bool takesSeveral = parameter.Flag.ValueType.IsArray || parameter.Joiner is not null;
        type += takesSeveral ? $" | Sequence[{type}]" : "";
        type += parameter.Form.Contains('=', StringComparison.Ordinal) ? " | Mapping[str, object]" : "";
        return parameter.IsRequired ? $"{name}: {type}" : $"{name}: {type} | None = None";
    }

    private static string TypeOf(Parameter parameter)
    {
        Type value = Nullable.GetUnderlyingType(parameter.Flag.ValueType) ?? parameter.Flag.ValueType;
        bool takesNumber = parameter.Form is ['N', '|' or ',', ..];
        return parameter switch
        {
            _ when value.IsEnum =>
                $"Literal[{string.Join(", ", parameter.Form.Split('|').Select(word => $"\"{word}\""))}]",
            _ when value == typeof(int) => "int",
            _ when value == typeof(double) => "float",
            { TakesTable: true } => takesNumber ? "float | Table" : "Table",
            { Name: "horizons" } => "int | str",
            { Form: "DATE" or "DATE,DATE…" or "A[..B]" } => "Date",
            { Form: "DIR" or "FILE" or "NAME|PATH" } => "PathLike",
            _ => takesNumber ? "float | str" : "str",
        };
    }
}
