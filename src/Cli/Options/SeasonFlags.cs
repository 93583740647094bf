using System.CommandLine;
using FudanCcdc.Pipeline;
using FudanCcdc.Pipeline.Jobs;

namespace FudanCcdc.Cli.Options;

/// <summary>The flags that ask a forecast for samples, thresholds and a what-if.</summary>
internal sealed class SeasonFlags(Command command)
{
    private readonly Option<int?> samples = command.Whole(
        "--samples",
        1,
        SeasonQuestions.MostSamples,
        "Write so many joint paths to samples.csv."
    );
    private readonly Option<string[]> thresholds = command.Texts(
        "--threshold",
        "N|FILE",
        "Write the chance of exceeding a value to thresholds.csv. A FILE has the columns location and threshold, and may have a date."
    );
    private readonly ScaleFlag scale = new(
        command,
        "Write to what-if.csv what multiplying beta or ell from a date on would do."
    );

    public ForecastOptions AddTo(ForecastOptions options, ParseResult parsed)
    {
        string[] given = parsed.GetValue(thresholds) ?? [];
        string[] files = Array.FindAll(given, text => Flags.ToNumber(text) is null);
        if (files.Where((file, index) => index > 0 || !File.Exists(file)).FirstOrDefault() is string wrong)
        {
            throw Flags.Refusal(thresholds.Name, wrong, "numbers such as 1500, and at most one file that exists");
        }

        return options with
        {
            Samples = parsed.GetValue(samples),
            Thresholds = [.. given.Select(Flags.ToNumber).OfType<double>()],
            ThresholdFile = files.FirstOrDefault(),
            Scalings = scale.Read(parsed),
        };
    }
}
