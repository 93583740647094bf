using System.Runtime.InteropServices;

namespace FudanCcdc.Pipeline.Data.Reading;

/// <summary>A sheet's rows in classes, which are numbered from 0 in order of first appearance.</summary>
/// <param name="Classes">The class of each entry of <see cref="Sheet.Rows"/>.</param>
/// <param name="Count">How many classes there are.</param>
internal sealed record Partition(int[] Classes, int Count)
{
    /// <summary>
    /// A long's hash is its halves XORed, which collides heavily on pairs of small numbers. Multiplying by this odd
    /// number mixes the halves and keeps different keys different.
    /// </summary>
    private const long Scrambler = -7046029254386353131;

    private const int MostPairsPerRow = 4;

    public static Partition Whole(int length) => new(new int[length], Count: 1);

    /// <summary>A class for each distinct key.</summary>
    public static Partition By(int length, Func<int, long> key)
    {
        var classOf = new Dictionary<long, int>();
        var classes = new int[length];
        for (int i = 0; i < length; i++)
        {
            long scrambled = unchecked(key(i) * Scrambler);
            ref int own = ref CollectionsMarshal.GetValueRefOrAddDefault(classOf, scrambled, out bool isKnown);
            own = isKnown ? own : classOf.Count - 1;
            classes[i] = own;
        }

        return new Partition(classes, classOf.Count);
    }

    /// <summary>Divides each class by what its rows have in a column.</summary>
    public Partition Split(Sheet sheet, int column)
    {
        Partition texts = By(Classes.Length, i => sheet.Grid[sheet.Rows[i], column].Code);
        long pairs = (long)Count * texts.Count;
        if (pairs > (long)MostPairsPerRow * Classes.Length)
        {
            return By(Classes.Length, i => ((long)Classes[i] << 32) + texts.Classes[i]);
        }

        // Most tables have nearly every pair, and then an array is far smaller and quicker than a dictionary.
        var numberOf = new int[pairs];
        int count = 0;
        for (int i = 0; i < Classes.Length; i++)
        {
            ref int number = ref numberOf[(Classes[i] * texts.Count) + texts.Classes[i]];
            number = number == 0 ? ++count : number;
            texts.Classes[i] = number - 1;
        }

        return new Partition(texts.Classes, count);
    }

    /// <summary>The rows of each class, in the order given.</summary>
    public int[][] Members(int[] rows)
    {
        var sizes = new int[Count];
        Array.ForEach(Classes, own => sizes[own]++);
        int[][] members = Array.ConvertAll(sizes, size => new int[size]);
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            members[Classes[i]][--sizes[Classes[i]]] = rows[i];
        }

        return members;
    }
}
