using Dwell.Controllers.Apc;

namespace Dwell.Controllers.Tests.Adaptive;

public class ApcPartsTests
{
    [Fact]
    public void Virtual_samples_of_a_ramp_are_exact()
    {
        var sampler = new VirtualSampler(2, 320);
        var past = new float[2];
        sampler.Fill(0);

        for (int k = 1; k <= 2000; k++)
        {
            sampler.Step(0.01f * k, past, 0);
            if (k >= 3 * 320)
            {
                Assert.Equal(0.01 * (k - 320), past[0], 1e-4);
                Assert.Equal(0.01 * (k - 640), past[1], 1e-4);
            }
        }
    }

    [Fact]
    public void The_trajectory_closes_with_a_quarter_of_tau1_and_does_not_stall_short()
    {
        var trajectory = new ReferenceTrajectory(new ApcSettings { RestartMargin = 0 }, 320);
        trajectory.Start(135, 86);
        void Run(int seconds)
        {
            for (int k = 0; k < 4 * seconds; k++)
            {
                trajectory.Step(135, 135, 0);
            }
        }

        Run(525);
        Assert.Equal(49 / Math.E, trajectory.Gap, 0.01);
        Run(20_000);
        Assert.Equal(0, trajectory.Gap);
    }

    [Theory]
    [InlineData(1, 4, 2)]
    [InlineData(2, 6, 1)]
    [InlineData(1, 12, 3)]
    public void The_gains_give_the_first_move_that_minimises_the_papers_cost(int firstStep, int lastStep, int moves)
    {
        const float Held = 12, Target = 31, Gap = 2, Rise = 0.1f, Decay = 0.86f, Weight = 0.002f;
        float[] y = [28, 27, 25.5f];
        var model = new ApcModel { Bias = 0.2f, A1 = 1.5f, A2 = -0.4f, A3 = -0.11f, B1 = 0.008f, B2 = 0.003f };
        var gains = new PredictiveGains(new ApcSettings { FirstStep = firstStep, LastStep = lastStep, Moves = moves }, Decay);
        gains.Prepare(model);
        gains.Finish(model);

        // Eq 15 by plain simulation, minimised one move at a time.
        double Cost(double[] plan)
        {
            double y0 = y[0], y1 = y[1], y2 = y[2], u = Held, cost = Weight * plan.Sum(move => move * move);
            for (int j = 1; j <= lastStep; j++)
            {
                double before = u;
                u += j <= moves ? plan[j - 1] : 0;
                (y0, y1, y2) = (model.Bias + model.A1 * y0 + model.A2 * y1 + model.A3 * y2 + model.B1 * u + model.B2 * before, y0, y1);
                cost += j < firstStep ? 0 : Math.Pow(Target - Gap * Math.Pow(Decay, j) + Rise * j - y0, 2);
            }

            return cost;
        }

        var best = new double[moves];
        for (int round = 0; round < 3000 * moves; round++)
        {
            double At(double shift) => Cost([.. best.Select((move, i) => i == round % moves ? move + shift : move)]);
            best[round % moves] -= (At(1) - At(-1)) / (2 * (At(1) - 2 * At(0) + At(-1)));
        }

        float output = gains.Target * Target - gains.Gap * Gap + gains.Rise * Rise - gains.Constant
            - gains.Reading0 * y[0] - gains.Reading1 * y[1] - gains.Reading2 * y[2] + gains.Held * Held;
        Assert.Equal(Held + best[0], output, 0.01);
    }
}
