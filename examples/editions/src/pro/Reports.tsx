export default function Reports() {
  return <p>Quarterly figures</p>;
}
