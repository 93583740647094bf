using FudanCcdc.Learning.Networks;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace FudanCcdc.Learning.Sequences;

/// <summary>One member as TorchSharp modules, for training.</summary>
internal sealed class TorchSequenceNetwork : IDisposable
{
    private readonly SequenceShape shape;
    private readonly LSTM lstm;
    private readonly Linear origin;
    private readonly Linear step;
    private readonly Linear second;
    private readonly Linear output;

    public TorchSequenceNetwork(SequenceShape shape, float[] weights)
    {
        this.shape = shape;
        lstm = nn.LSTM(shape.StepInputs, shape.Hidden);
        origin = nn.Linear(shape.OfOrigin, shape.Dense);
        step = nn.Linear(shape.OfStep, shape.Dense, hasBias: false);
        second = nn.Linear(shape.Dense, shape.Dense);
        output = nn.Linear(shape.Dense, shape.Outputs);
        Parameters = [.. Modules.SelectMany(module => module.parameters())];
        Parameters.Load(weights);
    }

    /// <summary>In the order of <see cref="WeightBlock"/>.</summary>
    public Parameter[] Parameters { get; }

    private nn.Module[] Modules => [lstm, origin, step, second, output];

    /// <summary>[future steps, sequences, outputs], which <see cref="GuidedHead"/> makes quantiles of.</summary>
    public Tensor Forward(SequenceBatch batch)
    {
        // The operator + makes its factor of 1 anew, and the garbage collector may free that during the call.
        using TorchSharp.Scalar one = 1;
        (Tensor states, _, _) = lstm.call(batch.Steps);
        Tensor[] parts = states.split([shape.PastSteps - 1, 1, batch.Leads]);
        Tensor ofOrigin = cat([parts[1][0], batch.Steps[shape.PastSteps - 1], batch.Context], 1);
        Tensor ofSteps = cat([parts[2], batch.Future], 2);
        Tensor first = step.call(ofSteps).add(origin.call(ofOrigin), one).relu_() * batch.Kept;
        return output.call(first.add(second.call(first).relu(), one));
    }

    public void Dispose() => Array.ForEach(Modules, module => module.Dispose());
}
