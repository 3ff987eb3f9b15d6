-- needs: Operators Literals
/-! The rows in a, b, p and q. With Δ = 1 - p + q, each is a polynomial in Δ·n over a power of Δ. -/

/-- Σ Mᵢⱼ·pⁱ·qʲ -/
def Grid.value (M : Grid) (p q : Rat) : Rat := M.act (fun i j => p ^ i * q ^ j) 0 0

/-- Σ Nⱼ·tʲ -/
def series (p q t : Rat) : List Grid → Rat
  | [] => 0
  | N :: rest => N.value p q + t * series p q t rest

/-- The stored numerators of each power of n in P1 and P2, and of the factors of a and b in C. -/
structure GeneralRow where (m : Nat) (P1 P2 : List Grid) (Ca Cb : Grid)

def GeneralRow.Says (row : GeneralRow) : Prop := ∀ (p q : Rat) (w : Terms), 1 - p + q ≠ 0 → (∀ j, w (j + 2) = p * w (j + 1) - q * w j) →
  ∀ n : Nat, total 1 n (fun k => (k : Rat) ^ row.m * w k) =
    (series p q ((1 - p + q) * n) row.P1 * w n + series p q ((1 - p + q) * n) row.P2 * w (n + 1)
      + row.Ca.value p q * w 0 + row.Cb.value p q * w 1) / (1 - p + q) ^ (row.m + 1)

/-- The powers of Δ that `Says` divides by: for each power of n in P1, the same in P2, and then for C.
A row's theorem also says that these are the stored ones, and that its numerators have no further terms. -/
def GeneralRow.powers (row : GeneralRow) : List Nat :=
  let run := (List.range (row.m + 1)).map (row.m + 1 - ·)
  run ++ run ++ [row.m + 1]

def Grid.timesP (M : Grid) : Grid := [] :: M
def Grid.timesQ (M : Grid) : Grid := M.map (0 :: ·)
noncomputable def Grid.timesΔ (M : Grid) : Grid := Grid.mix 1 1 (Grid.mix 1 (-1) M M.timesP) M.timesQ

theorem Grid.value_mix (a b : Int) (M N p q) : (Grid.mix a b M N).value p q = a * M.value p q + b * N.value p q := act_mix ..
theorem Grid.value_nil (p q) : Grid.value [] p q = 0 := rfl
theorem Grid.value_times (M : Grid) (p q) : M.timesP.value p q = p * M.value p q ∧ M.timesQ.value p q = q * M.value p q := by
  have row (v : Poly) (i j) : _root_.act v (fun j => p ^ (i + 1) * q ^ j) j = p * _root_.act v (fun j => p ^ i * q ^ j) j ∧
      _root_.act v (fun j => p ^ i * q ^ j) (j + 1) = q * _root_.act v (fun j => p ^ i * q ^ j) j := by
    induction v generalizing j with
    | nil => simp [_root_.act]
    | cons c v ih => simp only [_root_.act, (ih (j + 1)).1, (ih (j + 1)).2]; simp only [Rat.pow_succ]; constructor <;> grobner
  have all i : M.act (fun i j => p ^ i * q ^ j) (i + 1) 0 = p * M.act (fun i j => p ^ i * q ^ j) i 0 ∧
      M.timesQ.act (fun i j => p ^ i * q ^ j) i 0 = q * M.act (fun i j => p ^ i * q ^ j) i 0 := by
    unfold timesQ; induction M generalizing i with
    | nil => simp [act]
    | cons v M ih => simp only [List.map, act, _root_.act, (ih (i + 1)).1, (ih (i + 1)).2, (row v i 0).1, (row v i 0).2]; push_cast; constructor <;> grobner
  exact ⟨(Rat.zero_add _).trans (all 0).1, (all 0).2⟩
theorem Grid.value_timesΔ (M : Grid) (p q) : M.timesΔ.value p q = (1 - p + q) * M.value p q := by
  simp only [timesΔ, value_mix, (M.value_times p q).1, (M.value_times p q).2]; push_cast; grobner

noncomputable def plusSeries (b : Int) : List Grid → List Grid → List Grid
  | [], B => B.map (Grid.mix 1 b [])
  | M :: A, B => Grid.mix 1 b M (B.headD []) :: plusSeries b A B.tail

/-- At t + Δ. -/
noncomputable def shifted : List Grid → List Grid
  | [] => []
  | N :: rest => plusSeries 1 (N :: shifted rest) ((shifted rest).map Grid.timesΔ)

/-- Δ·(t + Δ)^m -/
noncomputable def nextTerm : Nat → List Grid
  | 0 => [Grid.timesΔ [[1]]]
  | m + 1 => plusSeries 1 ([] :: nextTerm m) ((nextTerm m).map Grid.timesΔ)

theorem series_map {f : Grid → Grid} {p q c : Rat} (h : ∀ M, (f M).value p q = c * M.value p q) (t A) :
    series p q t (A.map f) = c * series p q t A := by
  induction A <;> simp only [List.map, series, *] <;> grobner
theorem series_plus (b : Int) (p q t A B) : series p q t (plusSeries b A B) = series p q t A + b * series p q t B := by
  induction A generalizing B with
  | nil => rw [plusSeries, series_map (c := b) fun M => by rw [Grid.value_mix, Grid.value_nil]; grobner, series, Rat.zero_add]
  | cons M A ih => cases B <;> simp only [plusSeries, series, ih, Grid.value_mix, List.headD, List.tail, Grid.value_nil] <;> push_cast <;> grobner
theorem series_shifted (p q t A) : series p q t (shifted A) = series p q (t + (1 - p + q)) A := by
  induction A <;> simp only [shifted, series, series_plus, series_map (Grid.value_timesΔ · p q), *]; push_cast; grobner
theorem series_nextTerm (p q n : Rat) (m) : series p q ((1 - p + q) * n) (nextTerm m) = (1 - p + q) ^ (m + 1) * (n + 1) ^ m := by
  induction m with
  | zero => simp only [nextTerm, series, Grid.value_timesΔ]; simp [Grid.value, Grid.act, act]; grobner
  | succ m ih =>
    simp only [nextTerm, series, series_plus, series_map (Grid.value_timesΔ · p q), ih, Grid.value_nil, Rat.pow_succ]; push_cast
    generalize (1 - p + q) ^ m = x; generalize (n + 1) ^ m = y; grobner

/-- P1(n) = -q·P2(n + 1), and P1(n + 1) + p·P2(n + 1) - P2(n) = (n + 1)^m. -/
noncomputable def GeneralRow.check (row : GeneralRow) : Bool :=
  (plusSeries 1 row.P1 ((shifted row.P2).map Grid.timesQ)).all List.isEmpty &&
  (plusSeries (-1) (plusSeries 1 (shifted row.P1) ((shifted row.P2).map Grid.timesP)) (plusSeries 1 row.P2 (nextTerm row.m))).all List.isEmpty &&
  [Grid.mix 1 1 row.Ca (row.P1.headD []), Grid.mix 1 1 row.Cb (row.P2.headD [])].all List.isEmpty

theorem GeneralRow.sound {row : GeneralRow} (ok : row.check = true) : row.Says := by
  intro p q w hΔ hw n
  have zero {A : List Grid} (h : A.all List.isEmpty) t : series p q t A = 0 := by
    induction A with
    | nil => rfl
    | cons M A ih => simp only [List.all_cons, Bool.and_eq_true, List.isEmpty_iff] at h; rw [series, ih h.2, h.1, Grid.value_nil]; grobner
  have first (A : List Grid) : series p q 0 A = (A.headD []).value p q := by cases A; rfl; simp [series, Rat.add_zero]
  have hd : (1 - p + q) ^ (row.m + 1) ≠ 0 := Nat.rec (by simpa) (fun m h => by rw [Rat.pow_succ]; simp [Rat.mul_eq_zero, h, hΔ]) row.m
  simp only [check, Bool.and_eq_true] at ok
  suffices h : total 1 n (fun k => (k : Rat) ^ row.m * w k) * (1 - p + q) ^ (row.m + 1) = _ by rw [← Rat.mul_div_cancel hd (a := total ..), h]
  induction n with
  | zero =>
    have a := zero ok.2 0; have b := zero ok.2 1
    simp only [series, Grid.value_mix] at a b; push_cast at a b ⊢
    rw [total_empty _ (by decide), Rat.zero_mul, Rat.mul_zero, first, first]; grobner
  | succ n ih =>
    have a := zero ok.1.1 ((1 - p + q) * n); have b := zero ok.1.2 ((1 - p + q) * n)
    simp only [series_plus, series_shifted, series_nextTerm, series_map (fun M => (Grid.value_times M p q).1),
      series_map (fun M => (Grid.value_times M p q).2), show (1 - p + q) * n + (1 - p + q) = (1 - p + q) * (n + 1) by grobner] at a b
    rw [Int.natCast_succ, total_step _ (by omega), Rat.add_mul, ih, Int.add_assoc, show (1 + 1 : Int) = 2 from rfl, hw]; push_cast at a b ⊢
    generalize (1 - p + q) ^ (row.m + 1) = x at b ⊢; generalize ((n : Rat) + 1) ^ row.m = y at b ⊢; clear hd hΔ; grobner
