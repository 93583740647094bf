using System.Text.RegularExpressions;

namespace FudanCcdc.Cli.Tests.Packages;

/// <summary>The generated code and help pages of packages/r.</summary>
internal static partial class RSource
{
    private static readonly Dictionary<string, string> Examples = new()
    {
        ["forecast"] = "forecast(cases, horizon = 8, disease = \"flu\")$quantiles",
        ["fit"] = "fit(cases, model = \"renewal\", disease = \"flu\")$rt",
        ["alerts"] = "alerts(cases, by = c(\"region\", \"age\"))$alerts",
        ["compare"] =
            "compare(cases, origins = c(\"2024-11-03\", \"2025-02-02\"), models = c(\"pretrained\", \"flat\"))",
        ["score"] = "score(list(ours = result$quantiles, theirs = \"ensemble.csv\"), truth = cases)$scores",
    };

    public static string Commands() =>
        $"""
            # {Function.Notice}

            date_columns <- "{Function.DateColumns}"
            formula_guard <- "{Function.FormulaGuard.Replace(@"\t\r", @"\\t\\r", StringComparison.Ordinal)}"
            text_columns <- c(
            {Wrapping.List(Function.TextColumns.Select(name => $"\"{name}\""), indent: 2)}
            )
            joiners <- c(
            {Wrapping.List(Function.Joiners.Select(pair => $"{pair.Name} = \"{pair.Joiner}\""), indent: 2)}
            )
            {string.Concat(Function.All.Select(Definition))}
            """;

    public static string HelpPage(Function function) =>
        $$"""
            % {{Function.Notice}}
            \encoding{UTF-8}
            \name{{{function.Name}}}
            \alias{{{function.Name}}}
            \title{{{function.Summary.Split('.')[0]}}}
            \description{
            {{function.Summary}} It runs \command{fudan-ccdc {{function.Name}}}, and each argument is one of that command's flags.
            A FILE may be a data frame, and a DATE a \code{Date}. Give a vector or a list for several values.
            }
            \usage{
            {{function.Name}}(
            {{Formals(function, indent: 2)}}
            )
            }
            \arguments{
            \item{{{function.Input}}}{{{function.InputHelp}}}
            {{string.Join('\n', function.Parameters.Select(Item))}}
            }
            \value{A \link{fudanccdc_result}: a list with a data frame for each table that the command wrote.}
            \examples{
            \dontrun{
            {{Examples[function.Name]}}
            }
            }

            """;

    private static string Definition(Function function) =>
        $$"""

            {{function.Name}} <- function(
            {{Formals(function, indent: 4)}}) {
              given <- setdiff(names(match.call())[-1], "{{function.Input}}")
              run("{{function.Name}}", {{function.Input}}, mget(given, environment()))
            }

            """;

    private static string Formals(Function function, int indent) =>
        Wrapping.List(function.Parameters.Select(Formal).Prepend(function.Input), indent, Wrapping.HelpPageWidth);

    private static string Formal(Parameter parameter) =>
        parameter.IsRequired ? parameter.Name : $"{parameter.Name} = {(parameter.IsSwitch ? "FALSE" : "NULL")}";

    private static string Item(Parameter parameter) =>
        $$"""\item{{{parameter.Name}}}{{{FlagName().Replace(Markup().Replace(parameter.Help, @"\$0"), @"\code{$0}")}}}""";

    [GeneratedRegex(@"[%{}\\]")]
    private static partial Regex Markup();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex FlagName();
}
