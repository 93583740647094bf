using System.Text.Json.Serialization;
using FudanCcdc.Pipeline.Evaluation;

namespace FudanCcdc.Pipeline.Jobs;

/// <summary>How shards pass their details on to <c>merge</c>.</summary>
[JsonSourceGenerationOptions(
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    IgnoreReadOnlyProperties = true
)]
[JsonSerializable(typeof(ComparisonShard))]
[JsonSerializable(typeof(ForecastSummary))]
[JsonSerializable(typeof(Gap[]), TypeInfoPropertyName = "Gaps")]
internal sealed partial class ShardJson : JsonSerializerContext;
