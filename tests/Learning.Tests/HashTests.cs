using FudanCcdc.Learning.Storage;

namespace FudanCcdc.Learning.Tests;

public class HashTests
{
    /// <summary>The long example of FIPS 180-2, which spans many buffers.</summary>
    [Fact]
    public void BothWaysHashAMillionLettersAsPublished()
    {
        const string Published = "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0";
        byte[] letters = [.. Enumerable.Repeat((byte)'a', 1_000_000)];

        Assert.Equal(Published, Hashes.Hex(letters));
        Assert.Equal(Published, Convert.ToHexStringLower(Hashes.Managed(new MemoryStream(letters))));
    }
}
