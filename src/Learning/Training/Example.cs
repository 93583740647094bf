namespace FudanCcdc.Learning.Training;

/// <summary>One input and what followed it.</summary>
/// <param name="Input">The input, step after step.</param>
/// <param name="Targets">The value of each target; NaN where it is not known.</param>
/// <param name="Time">When the input ends, in the unit of the targets' leads.</param>
/// <param name="Weight">How often the example is drawn, relative to the others.</param>
public sealed record Example(float[] Input, float[] Targets, int Time, float Weight = 1);
