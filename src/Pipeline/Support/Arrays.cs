namespace FudanCcdc.Pipeline.Support;

internal static class Arrays
{
    /// <summary>The items that pass a test. If all do, this is the same array, so nothing is copied.</summary>
    public static T[] Filtered<T>(this T[] items, Predicate<T> keep) =>
        Array.TrueForAll(items, keep) ? items : Array.FindAll(items, keep);
}
