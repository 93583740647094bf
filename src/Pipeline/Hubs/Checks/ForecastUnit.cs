namespace FudanCcdc.Pipeline.Hubs;

/// <summary>Values of some task ids, such as one target, location and horizon. Equal if the values are.</summary>
internal sealed record ForecastUnit(IReadOnlyList<string> Columns, string[] Values)
{
    public string this[string column] => Values[Columns.Index().First(pair => pair.Item == column).Index];

    public ForecastUnit Only(IReadOnlyList<string> columns) =>
        new(columns, [.. columns.Select(column => this[column])]);

    public bool Equals(ForecastUnit? other) => other is not null && Values.AsSpan().SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);

    public override string ToString() =>
        Values.Length == 0
            ? "the whole task"
            : string.Join(", ", Columns.Zip(Values, (column, value) => $"{column} '{value}'"));
}
