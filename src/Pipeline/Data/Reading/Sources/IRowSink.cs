namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Takes a table cell by cell, so that one too long to hold can still be sampled or counted.</summary>
internal interface IRowSink
{
    /// <summary>No more rows are wanted.</summary>
    bool IsFull => false;

    void Add(ReadOnlySpan<char> text);

    void EndRow();
}
