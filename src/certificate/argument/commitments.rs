//! Plonky3's hiding commitments, used for every round.
//!
//! Plonky3 takes preprocessed columns to be public, and does not mask them. Ours are the secret. So this passes each
//! call on, and treats that round like any other.

use p3_commit::{CommitmentOpening, OpenedValues, OpeningRequest, Pcs, PeriodicLdeTable, UnivariateStarkPcs};
use p3_matrix::dense::RowMajorMatrix;

use super::Value;
use super::parameters::{Challenge, Challenger, HidingPcs};

type Domain = <HidingPcs as Pcs<Challenge, Challenger>>::Domain;
type Committed<P> = Result<
    (<P as Pcs<Challenge, Challenger>>::Commitment, <P as Pcs<Challenge, Challenger>>::ProverData),
    <P as Pcs<Challenge, Challenger>>::ProverError,
>;

#[derive(Clone)]
pub struct AllHidden<'a, P> {
    pub inner: P,
    /// This is called after each commitment, since those take most of the prover's time.
    pub progress: &'a (dyn Fn() + Sync),
}

impl<P: Pcs<Challenge, Challenger, Domain = Domain>> Pcs<Challenge, Challenger> for AllHidden<'_, P> {
    type Domain = Domain;
    type Commitment = P::Commitment;
    type ProverData = P::ProverData;
    type Proof = P::Proof;
    type Error = P::Error;
    type ProverError = P::ProverError;

    fn natural_domain_for_degree(&self, degree: usize) -> Domain {
        self.inner.natural_domain_for_degree(degree)
    }

    fn commit(&self, evaluations: impl IntoIterator<Item = (Domain, RowMajorMatrix<Value>)>) -> Committed<P> {
        self.inner.commit(evaluations).inspect(|_| (self.progress)())
    }

    fn open(
        &self,
        rounds: Vec<OpeningRequest<'_, P::ProverData, Challenge>>,
        challenger: &mut Challenger,
    ) -> Result<(OpenedValues<Challenge>, P::Proof), P::ProverError> {
        self.inner.open(rounds, challenger)
    }

    fn verify(
        &self,
        rounds: Vec<CommitmentOpening<Challenge, P::Commitment, Domain>>,
        proof: &P::Proof,
        challenger: &mut Challenger,
    ) -> Result<(), P::Error> {
        self.inner.verify(rounds, proof, challenger)
    }
}

/// The methods that are left out are those about preprocessing, whose defaults call the plain ones.
impl<P> UnivariateStarkPcs<Challenge, Challenger> for AllHidden<'_, P>
where
    P: UnivariateStarkPcs<Challenge, Challenger, Domain = Domain>,
{
    type EvaluationsOnDomain<'a> = P::EvaluationsOnDomain<'a>;

    const ZK: bool = P::ZK;

    fn log_max_trace_height(&self) -> usize {
        self.inner.log_max_trace_height()
    }

    fn log_min_trace_height(&self) -> usize {
        self.inner.log_min_trace_height()
    }

    fn get_quotient_ldes(
        &self,
        evaluations: impl IntoIterator<Item = (Domain, RowMajorMatrix<Value>)>,
        chunks: usize,
    ) -> Result<Vec<RowMajorMatrix<Value>>, P::ProverError> {
        (self.progress)();
        self.inner.get_quotient_ldes(evaluations, chunks)
    }

    fn commit_ldes(&self, ldes: Vec<RowMajorMatrix<Value>>) -> Committed<P> {
        self.inner.commit_ldes(ldes).inspect(|_| (self.progress)())
    }

    fn get_evaluations_on_domain<'a>(
        &self,
        data: &'a P::ProverData,
        index: usize,
        domain: Domain,
    ) -> P::EvaluationsOnDomain<'a> {
        self.inner.get_evaluations_on_domain(data, index, domain)
    }

    fn open_with_preprocessing(
        &self,
        rounds: Vec<OpeningRequest<'_, P::ProverData, Challenge>>,
        challenger: &mut Challenger,
        _: Option<usize>,
    ) -> Result<(OpenedValues<Challenge>, P::Proof), P::ProverError> {
        self.inner.open(rounds, challenger)
    }

    fn get_opt_randomization_poly_commitment(
        &self,
        domains: impl IntoIterator<Item = Domain>,
    ) -> Result<Option<(P::Commitment, P::ProverData)>, P::ProverError> {
        self.inner.get_opt_randomization_poly_commitment(domains)
    }

    fn build_periodic_lde_table(
        &self,
        columns: &[Vec<Value>],
        trace_domain: Domain,
        quotient_domain: Domain,
    ) -> PeriodicLdeTable<Value> {
        self.inner.build_periodic_lde_table(columns, trace_domain, quotient_domain)
    }
}
