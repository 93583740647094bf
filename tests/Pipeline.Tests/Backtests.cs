using FudanCcdc.Pipeline.Evaluation;
using FudanCcdc.Pipeline.Forecasting;
using FudanCcdc.Pipeline.Support;

namespace FudanCcdc.TestSupport;

internal static class Backtests
{
    /// <summary>One model alone, through all its pieces.</summary>
    public static ModelForecasts Run(this Backtest test, IModel model, RunLog log)
    {
        IEnumerable<FinishedPiece> pieces = test.Pieces(model)
            .Select(
                (piece, order) => new FinishedPiece(new PieceLabel(order, model.Name, piece.Seed), test.Run(piece))
            );
        return Comparison.Assemble(test.Plan(model.Name, []), pieces, outcomes: [], log).Models[0];
    }
}
