namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>Takes a table cell by cell, so that one too long to hold can still be sampled or counted.</summary>
internal interface IRowSink
{
    /// <summary>No more rows are wanted.</summary>
    bool IsFull => false;

    /// <summary>Is told first what separates the cells of a text.</summary>
    void SeparatedBy(char separator) { }

    void Add(ReadOnlySpan<char> text);

    void EndRow();
}
