namespace FudanCcdc.Pipeline;

/// <summary>Another measure of the same places, such as emergency visits beside admissions, in any unit.</summary>
public sealed record Signal
{
    /// <summary>Its table, which may have vintages. By default, the table of the counts.</summary>
    public CaseInput? Table { get; init; }

    /// <summary>
    /// The header of its numbers. It is needed where the table has several, or is that of the counts.
    /// </summary>
    public string? Column { get; init; }
}
