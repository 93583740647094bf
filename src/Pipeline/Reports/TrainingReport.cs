using FudanCcdc.Learning.Training;

namespace FudanCcdc.Pipeline.Reports;

/// <summary>The page of a <c>train</c> run.</summary>
internal static class TrainingReport
{
    public static Page Build(string modelName, IReadOnlyList<TrainingPoint> curve)
    {
        var chart = new Chart("Training curve", "Pinball loss on log counts") { XLabel = "Batches" };
        foreach (IGrouping<int, TrainingPoint> member in curve.GroupBy(point => point.Member))
        {
            bool labelled = member.Key == 0;
            double[] steps = [.. member.Select(point => (double)point.Step)];
            IEnumerable<double> training = member.Select(point => point.TrainingLoss);
            IEnumerable<double> validation = member.Select(point => point.ValidationLoss);
            chart.Add(Mark.Line, labelled ? "Training" : null, Palette.Blue, steps, training);
            if (validation.Any(double.IsFinite))
            {
                chart.Add(Mark.Dashes, labelled ? "Validation" : null, Palette.Vermilion, steps, validation);
            }
        }

        string kept = curve.Any(point => double.IsFinite(point.ValidationLoss))
            ? "the step with its lowest loss on the weeks that were held out"
            : "its last step. Nothing was held out, so judge the model with compare";
        return new Page($"Training of {modelName}")
            .Text($"Each member has its own lines, and keeps its weights from {kept}.")
            .Charts(chart);
    }
}
