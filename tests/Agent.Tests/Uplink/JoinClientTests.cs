using System.Text;
using CsCheck;
using PmtuFleet.Agent.Uplink;

namespace PmtuFleet.Agent.Tests.Uplink;

public sealed class JoinClientTests
{
    private const string Problem = """{"title": "Bad", "detail": "One field is wrong.", "errors": {"name": ["Is too long."]}}""";

    [Fact]
    public void A_problems_detail_and_field_errors_are_quoted() =>
        Assert.Equal("One field is wrong. Is too long.", JoinClient.Detail(Encoding.UTF8.GetBytes(Problem)));

    [Fact]
    public void A_damaged_problem_never_hides_the_status_behind_an_exception() =>
        Gen.Select(Gen.Int[0, Problem.Length - 1], Gen.Byte).ForAll(1000, damage =>
        {
            var body = Encoding.UTF8.GetBytes(Problem);
            body[damage.Item1] = damage.Item2;

            Assert.InRange(JoinClient.Detail(body).Length, 0, Problem.Length);
        });
}
