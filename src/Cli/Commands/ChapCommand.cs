using System.CommandLine;
using FudanCcdc.Cli.Options;
using FudanCcdc.Pipeline.Jobs;

namespace FudanCcdc.Cli.Commands;

/// <summary>The two commands that CHAP runs.</summary>
internal sealed class ChapCommand : Command
{
    public ChapCommand()
        : base(
            "chap",
            "Serve as a model in CHAP, the forecasting platform of DHIS2.\n"
                + "Example: fudan-ccdc chap train train.csv chap.model"
        )
    {
        Add(new Train());
        Add(new Predict());
    }

    private sealed class Train : Job
    {
        private readonly Argument<string> data;
        private readonly Argument<string> model;

        public Train()
            : base(
                "train",
                "Choose the built-in model for a table, and save it.",
                "train.csv chap.model",
                parent: "chap "
            )
        {
            data = this.Positional<string>("DATA", "A table with time_period, location and disease_cases.");
            model = this.Positional<string>("MODEL", "The model file to write.");
        }

        public override int Run(ParseResult parsed, Terminal terminal)
        {
            ChapJob.Train(parsed.GetRequiredValue(data), parsed.GetRequiredValue(model));
            return ExitCode.Done;
        }
    }

    private sealed class Predict : Job
    {
        private readonly Argument<string> model;
        private readonly Argument<string> historic;
        private readonly Argument<string> future;
        private readonly Argument<string> output;

        public Predict()
            : base(
                "predict",
                "Write 100 samples for each row of a table.",
                "chap.model historic.csv future.csv out.csv",
                parent: "chap "
            )
        {
            model = this.Positional<string>("MODEL", "The file that chap train wrote.");
            historic = this.Positional<string>("HISTORIC", "The counts so far.");
            future = this.Positional<string>("FUTURE", "A table with time_period and location.");
            output = this.Positional<string>("OUT", "The CSV file to write.");
        }

        public override int Run(ParseResult parsed, Terminal terminal)
        {
            ChapJob.Predict(
                parsed.GetRequiredValue(model),
                parsed.GetRequiredValue(historic),
                parsed.GetRequiredValue(future),
                parsed.GetRequiredValue(output),
                terminal.Log
            );
            return ExitCode.Done;
        }
    }
}
