using System.Text.Json.Serialization;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>A misspelt key is refused, since ignoring it would undo a person's edit.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    Converters = [
        typeof(Word<TableShape>),
        typeof(Word<DateSpelling>),
        typeof(Word<DateOrder>),
        typeof(Word<WeekSystem>),
        typeof(Word<PeriodKind>),
        typeof(Word<DecimalMark>),
        typeof(Word<CountKind>),
        typeof(Word<WeekDate>),
        typeof(Word<DayOfWeek>),
        typeof(Word<Measure>),
        typeof(Word<RepeatedRows>),
        typeof(Word<AbsentPeriods>),
    ]
)]
[JsonSerializable(typeof(ReadingData))]
[JsonSerializable(typeof(LocationRule))]
internal sealed partial class ReadingJson : JsonSerializerContext
{
    /// <summary>A choice is spelt as its flag spells it.</summary>
    internal sealed class Word<T>()
        : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false)
        where T : struct, Enum;
}
