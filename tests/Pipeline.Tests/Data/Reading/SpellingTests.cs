using FudanCcdc.Pipeline.Data;

namespace FudanCcdc.Pipeline.Tests.Data.Reading;

public class SpellingTests
{
    [Theory]
    [InlineData("São Paulo", "SAO PAULO")]
    [InlineData("São Paulo", "Sa\u0303o Paulo")]
    [InlineData("Łódź", "Lodz")]
    [InlineData("Đà Nẵng", "Da Nang")]
    [InlineData("İzmir", "izmir")]
    [InlineData("Ward 1", "Ｗａｒｄ\u3000１")]
    [InlineData("ギフ", "ｷﾞﾌ")]
    [InlineData("서울", "\u1109\u1165\u110B\u116E\u11AF")]
    public void SpellingsOfOnePlaceAreJoined(string usual, string other)
    {
        CaseTable table = Make.Read(
            $"place,date,new_cases\n{other},2021-03-12,9\n{usual},2021-03-13,4\n{usual},2021-03-14,6"
        );
        Assert.Equal(usual, Assert.Single(table.Feeds).Location);
        Assert.Equal([9, 4, 6], table.Counts());
        Assert.Contains($"'{other}' joined with '{usual}'", table.Reading);
    }

    [Theory]
    [InlineData("Pará", "Para", "2021-03-12")]
    [InlineData("山西", "陕西", "2021-03-13")]
    [InlineData("サガ", "サカ", "2021-03-13")]
    public void OtherNamesAndNamesThatShareADateStayApart(string one, string other, string date) =>
        Assert.Equal(2, Make.Read($"place,date,new_cases\n{one},2021-03-12,9\n{other},{date},4").Feeds.Count);
}
